import type { Peek } from "../tables/peek.ts";
import { wordsOf } from "../tables/words.ts";
import { nameOfColumn } from "./form.ts";

/** The part of a form that asks who each person is, for the kinds that have receipts. */

export const PERSON_QUESTIONS = {
  personColumn: {
    label: "Which columns say who each person is?",
    hint: "Such as surname, first name and date of birth. They are never published. Each person gets a number and a receipt that proves that they were entered.",
  },
  nameColumn: {
    label: "Column of public numbers",
    hint: "Only if you have already given out numbers. They will be public for good. Otherwise Allot makes them.",
  },
};

const WHO =
  /^(?:(?:sur|fore|first|last|full|given)?name|dob|born|birth(?:date|day)?|nombres?|apellidos?|nacimiento|nom|prenom|naissance|(?:vor|nach)name|geburtsdatum)$/;
const SOMEBODY_ELSE = /^(?:parent|guardian|mother|father|sibling|school|contact|place|country|street|team|user)s?$/;

/** The columns that are headed as a person's own names or date of birth, one to a line. */
export function likelyPersonColumns(peek: Peek): string {
  const isWho = (words: readonly string[]): boolean =>
    words.some((word) => WHO.test(word)) && !words.some((word) => SOMEBODY_ELSE.test(word));
  return peek.columns
    .filter(({ heading }) => isWho(wordsOf(heading)))
    .map((column) => nameOfColumn(peek, column))
    .join("\n");
}
