import { listed, quote } from "../../shared/text.ts";
import { UsageError } from "../faults.ts";

/**
 * The text of a letter, which the official may edit. A blank line ends a paragraph, and a paragraph that starts with #
 * is a heading. A word in braces is filled in for each person: one of `LETTER_FIELDS`, or a heading of the official's file.
 */

export const LETTER_FIELDS = {
  person: "who the letter is about, as their seal has it",
  number: "their public number",
  entry: "what they are entered for, and with which priority",
  chance: "their chance",
  result: "their result, once the draw is made",
  title: "the draw's title",
  when: "when the draw is, or was",
  by: "when to speak up by",
  contact: "whom to tell",
  office: "the office's name",
  link: "their receipt, as a QR code and a link",
} as const;
export type LetterField = keyof typeof LETTER_FIELDS;

const OPENING = `# {title}

About: {person}

Dear applicant, parent or guardian,`;

const ENTERED = `{entry} The public list shows this number, and no names.

The draw will be made {when}. We will write again with the result.

# Please check this now

If anything above is wrong, or you do not want to take part, tell {contact} by {by}. The list cannot be changed once the draw is due.

# Keep your receipt

Scan the code with your phone, or open the link, once before the draw. It shows that you are in the list. Afterwards, it shows your result and checks that the draw was made as we announced it. It has your details in it, so do not post it in public.

{link}

Yours faithfully,
{office}
`;

const TEXTS = {
  entered: `${OPENING}

We have entered you in this draw. Your number is {number}.

${ENTERED}`,

  corrected: `${OPENING}

We have corrected the list for this draw, so this letter replaces any that you have had about it. Your number is {number}.

${ENTERED}`,

  drawn: `${OPENING}

The draw was made {when}. Your number is {number}.

# Your result

{result}

If you have a question, or think that something is wrong, tell {contact}.

# Check it yourself

Use the code or the link in our first letter. Because you had it before the draw, it shows that we did not change the list afterwards. If you have lost it, the one below shows your result, but it cannot show when the list was fixed.

{link}

Yours faithfully,
{office}
`,
};

/**
 * `noun` is what the draw calls one of its people. Only an applicant may be a child, whose letter a parent reads. A
 * volunteer is told their chance, as it is the official's list that sets it.
 */
export function standardText(stage: keyof typeof TEXTS, noun: string): string {
  const text = noun === "volunteer" ? TEXTS[stage].replace("{entry}", "{entry} {chance}") : TEXTS[stage];
  return noun === "applicant" ? text : text.replace(/^Dear .*/m, "Dear participant,");
}

/** Plain text, a field, or the cell of the official's column with this index. */
export type Piece = string | { readonly field: LetterField } | { readonly column: number };

export interface Paragraph {
  readonly isHeading: boolean;
  readonly pieces: readonly Piece[];
}

const MOST_CHARACTERS = 20_000;

/** A field wins over a column of the same name. A letter that does not place `{link}` gets it at the end. */
export function parseLetterText(text: string, headings: readonly string[], isDrawn: boolean): Paragraph[] {
  if (text.trim() === "" || text.length > MOST_CHARACTERS) {
    throw new UsageError("The letter's text must have from 1 to 20,000 characters.");
  }
  const key = (name: string): string => name.trim().replace(/\s+/g, " ").toLowerCase();
  const pieceOf = (name: string): Piece => {
    if (key(name) === "result" && !isDrawn)
      throw new UsageError("The letter has {result}, but the draw has not been made yet.");
    if (Object.hasOwn(LETTER_FIELDS, key(name))) return { field: key(name) as LetterField };
    const column = headings.findIndex((heading) => key(heading) === key(name));
    if (column >= 0) return { column };
    const known = [...Object.keys(LETTER_FIELDS), ...headings.filter(Boolean)].map((each) => `{${each}}`);
    throw new UsageError(
      `The letter has ${quote(`{${name}}`)}, which is nothing that can be filled in. It may have ${listed(known, 40)}.`,
    );
  };
  const paragraphs = text
    .replace(/\r\n?/g, "\n")
    .replace(/^#.*$/gm, "\n$&\n")
    .split(/\n\s*\n/)
    .map((paragraph) => paragraph.trim())
    .filter((paragraph) => paragraph !== "")
    .map((paragraph) => ({
      isHeading: paragraph.startsWith("#"),
      pieces: paragraph
        .replace(/^#+\s*/, "")
        .split(/\{([^{}]+)\}/)
        .map((part, at) => (at % 2 === 0 ? part : pieceOf(part))),
    }));
  const hasLink = paragraphs.some(({ pieces }) =>
    pieces.some((piece) => typeof piece === "object" && "field" in piece && piece.field === "link"),
  );
  return hasLink ? paragraphs : [...paragraphs, { isHeading: false, pieces: [{ field: "link" }] }];
}
