/** Finds the dates in a person's details, however they are spelled. */

/** In English, Spanish, Portuguese, French, German and Dutch, without accents. */
const MONTH_NAMES = [
  "january jan enero ene janeiro janvier janv januar januari",
  "february feb febrero fevereiro fev fevrier fevr februar februari",
  "march mar marzo marco mars marz maerz mrz maart mrt",
  "april apr abril abr avril avr",
  "may mayo maio mai mei",
  "june jun junio junho juin juni",
  "july jul julio julho juillet juil juli",
  "august aug agosto ago aout augustus",
  "september sep sept septiembre setembro set septembre",
  "october oct octubre outubro out octobre oktober okt",
  "november nov noviembre novembro novembre",
  "december dec diciembre dic dezembro dez decembre dezember",
];
const MONTHS = new Map(MONTH_NAMES.flatMap((names, at) => names.split(" ").map((name) => [name, at + 1] as const)));

const MONTH = `(?<month>${[...MONTHS.keys()].join("|")})`;
const DAY = String.raw`(?<day>\d\d?)(?:st|nd|rd|th|er|o)?`;
const YEAR = String.raw`(?:19|20)?(?<year>\d\d)`;
const FULL_YEAR = String.raw`(?:19|20)(?<year>\d\d)`;
const GAP = String.raw`[\s,./-]*(?:(?:of|de|del)\s+)?`;
const MARK = String.raw`(?:\s*[./,年月-]\s*|\s+)`;
/** A spreadsheet adds midnight to a date that it exports. */
const MIDNIGHT = String.raw`(?:[t\s]+(?:0?0|12):00(?::00(?:\.0+)?)?(?:\s*am|z)?)?`;

/** In the order in which they are tried. A month's name counts only beside a day and a year: April may be a child. */
const SPELLINGS = [
  String.raw`${FULL_YEAR}${MARK}(?<month>\d\d?)${MARK}(?<day>\d\d?)日?`,
  String.raw`(?<day>\d\d?)${MARK}(?<month>\d\d?)${MARK}${YEAR}`,
  `${FULL_YEAR}${GAP}${MONTH}${GAP}${DAY}`,
  `${DAY}${GAP}${MONTH}${GAP}${YEAR}`,
  String.raw`${MONTH}${GAP}${DAY}[\s,./-]+${YEAR}`,
  String.raw`${FULL_YEAR}(?<month>0[1-9]|1[0-2])(?<day>[0-3]\d)`,
].map((spelling) => new RegExp(`(?<![a-z0-9])${spelling}${MIDNIGHT}(?![a-z0-9])`, "g"));

/**
 * Takes the dates out of lower-case text that has no accents. Each comes back as the year's last two digits, then the
 * day and the month with the smaller first, because 03/04 is March in one country and April in another.
 */
export function takeDates(text: string): { rest: string; dates: string[] } {
  const dates: string[] = [];
  let rest = text;
  for (const spelling of SPELLINGS) {
    if (!/\d/.test(rest)) break;
    rest = rest.replace(spelling, (whole: string, ...more: unknown[]) => {
      const { year, month = "", day } = more.at(-1) as Record<string, string>;
      const pair = [Number(day), MONTHS.get(month) ?? Number(month)];
      const [low, high] = [Math.min(...pair), Math.max(...pair)];
      if (low < 1 || low > 12 || high > 31) return whole;
      dates.push(`${year}/${low}/${high}`);
      return " ";
    });
  }
  return { rest, dates };
}
