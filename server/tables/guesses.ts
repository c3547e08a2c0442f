import type { ColumnSpec, Profile } from "./form.ts";
import { isOnly, mentions } from "./words.ts";

/** Which columns could be meant, where the user names none. */

/** The candidates that pass the test, if any do. */
function prefer(candidates: readonly Profile[], test: (profile: Profile) => boolean): readonly Profile[] {
  const passed = candidates.filter(test);
  return passed.length > 0 ? passed : candidates;
}

function isCodeColumn({ words, values, isNumeric }: Profile): boolean {
  if (words.length > 0) return mentions(words, "code");
  if (!isNumeric) return values.every((value) => /^[A-Z\d][A-Z\d_.-]{0,9}$/.test(value));
  return values.some((value) => /^0\d+$/.test(value));
}

/** Populations, votes and the like. */
export function sizeCandidates(free: readonly Profile[]): readonly Profile[] {
  const firstText = free.find(({ isNumeric, values }) => !isNumeric && values.length > 0)?.index ?? 0;
  const isRowCount = ({ heading, index, values }: Profile): boolean =>
    heading === "" &&
    index < firstText &&
    values.slice(0, 5).every((value, at) => Number(value) === Number(values[0]) + at);
  const possible = free.filter(({ words }) => !mentions(words, "otherNumber", "minimum") && !isOnly(words, "time"));
  const headed = possible.filter(({ words }) => mentions(words, "population") && !isOnly(words, "code", "population"));
  const numeric = possible.filter(
    (each) => each.isNumeric && (headed.includes(each) || !(isCodeColumn(each) || isOnly(each.words, "name", "code"))),
  );
  if (headed.length === 0) return prefer(numeric, (each) => !isRowCount(each));
  const isRival = ({ words }: Profile): boolean =>
    mentions(words, "amount") || words.some((word) => /^\d{4}$/.test(word));
  const named = prefer(headed, ({ isNumeric }) => isNumeric);
  return possible.filter((each) => named.includes(each) || (numeric.includes(each) && isRival(each)));
}

function placeNameCandidates(free: readonly Profile[]): readonly Profile[] {
  const texts = free.filter(({ isNumeric }) => !isNumeric);
  const numbered = free.filter(
    ({ words }) => words.length === 0 || isOnly(words, "name", "code") || isOnly(words, "code"),
  );
  let candidates = prefer(texts.length > 0 ? texts : numbered, (each) => !isCodeColumn(each));
  // Numbered districts beside a column of remarks are still the names.
  const headed = (profiles: readonly Profile[]): Profile[] =>
    profiles.filter((each) => mentions(each.words, "name") && !isCodeColumn(each));
  if (headed(candidates).length > 0) candidates = headed(candidates);
  else if (headed(numbered).length > 0) candidates = [...new Set([...headed(numbered), ...candidates])];
  const fullest = Math.max(...candidates.map(({ values }) => values.length));
  candidates = prefer(candidates, ({ values }) => values.length * 2 > fullest);
  if (texts.length > 0 || candidates.some(({ isDistinct }) => isDistinct))
    return prefer(candidates, ({ isDistinct }) => isDistinct);
  // Numbers that repeat may be those of provinces, beside a code for each town.
  return [...numbered.filter((each) => each.isDistinct && each.heading !== ""), ...candidates];
}

function identifierCandidates(free: readonly Profile[], isAnyTaken: boolean): readonly Profile[] {
  // With no headings, a second column may hold tiers or weights, which must not be passed over.
  if (!isAnyTaken && free.every(({ heading }) => heading === "")) return free;
  const headed = prefer(free, ({ words }) => isOnly(words, "identifier"));
  const isNumber = ({ values }: Profile): boolean => values.some((value) => /\d/.test(value));
  // "Applicant" may head people's names, beside their "Application number".
  const numbers = headed === free ? prefer(free, ({ words }) => isOnly(words, "person", "identifier")) : headed;
  if (numbers !== headed && free.some((each) => !numbers.includes(each) && each.isDistinct && isNumber(each)))
    return free;
  return prefer(headed === free ? numbers : prefer(headed, isNumber), ({ isDistinct }) => isDistinct);
}

const NAMES = { role: "name", holds: "the names", option: "nameColumn" };
const NO_NAMES = "No column of names was found.";

/** The names of places, parties and the like. */
export const PLACE_NAMES: ColumnSpec = { ...NAMES, guess: placeNameCandidates, whenNone: NO_NAMES };

/** Application numbers and the like. */
export const IDENTIFIERS: ColumnSpec = { ...NAMES, guess: identifierCandidates, whenNone: NO_NAMES };

/** The same, for a table that may have none. Only a column that is headed as such is taken. */
export const OPTIONAL_IDENTIFIERS: ColumnSpec = {
  ...NAMES,
  guess: (free) =>
    free.filter(
      ({ words, isDistinct }) => isDistinct && isOnly(words, "identifier", "person") && mentions(words, "code"),
    ),
};
