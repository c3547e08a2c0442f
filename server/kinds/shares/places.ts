import type { Table } from "../../tables/form.ts";
import { isOnly, wordsOf } from "../../tables/words.ts";

/**
 * "Ann Lee" and "New York" look alike, and a sample may be of people or of towns. So its names are guarded as
 * people's, unless something shows that they are places.
 */

const POPULATION =
  /^(pop|popn|popestimate|populat\w+|poblacion|populacao|\w*bevoe?lkerung\w*|einwohner\w*|(in)?habitante?s|electorate)$/;

/** In English, German, French, Spanish and Portuguese. */
const PLACE_WORDS =
  `town towns city cities village villages parish parishes municipality municipalities commune communes
  borough boroughs county counties district districts ward wards precinct precincts constituency constituencies state states
  province provinces region regions country countries school schools site sites place places
  stadt gemeinde kreis landkreis bezirk wahlbezirk wahlkreis ort schule ville canton departement ecole
  municipio ciudad cidade distrito concelho freguesia provincia escuela escola`.split(/\s+/);

export const PLACE_HEADINGS = PLACE_WORDS.flatMap((word) => [word, `${word} name`]);

export function isPopulation(heading: string): boolean {
  return wordsOf(heading).some((word) => POPULATION.test(word));
}

/** Whether the table has populations, or its names stand under a heading such as "Town". */
export function listsPlaces({ layout, roles }: Table): boolean {
  const isPlaceWord = (word: string): boolean => PLACE_WORDS.includes(word) || isOnly([word], "place");
  const isOfPlaces = (words: readonly string[]): boolean =>
    words.some(isPlaceWord) &&
    words.every((word) => isPlaceWord(word) || word === "of" || word === "name" || isOnly([word], "code"));
  return (
    layout.columns.some(({ heading }) => isPopulation(heading)) || roles.names.every(({ words }) => isOfPlaces(words))
  );
}
