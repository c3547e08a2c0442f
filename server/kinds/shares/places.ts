import type { Table } from "../../tables/form.ts";
import { isOnly, wordsOf } from "../../tables/words.ts";

/**
 * "Ann Lee" and "New York" look alike, and a sample may be of people or of towns. So its names are guarded as
 * people's, unless something shows that they are places.
 */

const POPULATION =
  /^(pop|popn|popestimate|populat\w+|poblacion|populacao|\w*bevoe?lkerung\w*|einwohner\w*|(in)?habitante?s|electorate)$/;
/** Words that may head the names of places, but of people too. */
const AMBIGUOUS =
  /^(name|nombre|nome|nom|bezeichnung|label|list[ae]?|member|miembro|membro|membre|mitglied|faculty)s?$/;

export function isPopulation(heading: string): boolean {
  return wordsOf(heading).some((word) => POPULATION.test(word));
}

/** Whether the table has populations, or its names stand under a heading such as "Town". */
export function listsPlaces({ layout, roles }: Table): boolean {
  const isPlaceWord = (word: string): boolean => !AMBIGUOUS.test(word) && isOnly([word], "name");
  return (
    layout.columns.some(({ heading }) => isPopulation(heading)) ||
    roles.names.every(({ words }) => isOnly(words, "name", "code") && words.some(isPlaceWord))
  );
}
