/**
 * The words of one language, by topic, with spaces between them. Each is in lower case and without accents, and also
 * stands for its plural in -s or -es. `\w*` stands for any letters, as in compounds. A word that several languages
 * share need be in only one of them.
 */
export interface Vocabulary {
  /** Heads names of any sort. */
  readonly name?: string;
  /** Heads the names of places. */
  readonly place?: string;
  /** Heads the names of those who stand in an election. */
  readonly party?: string;
  /** Heads populations. */
  readonly population?: string;
  /** Heads votes. */
  readonly vote?: string;
  /** May head the populations if nothing else does. */
  readonly amount?: string;
  /** Heads numbers that are not populations. */
  readonly otherNumber?: string;
  readonly time?: string;
  readonly code?: string;
  readonly minimum?: string;
  readonly maximum?: string;
  readonly seat?: string;
  readonly tier?: string;
  readonly weight?: string;
  /** Heads application numbers and the like. */
  readonly identifier?: string;
  /** Heads people's names. */
  readonly person?: string;
  readonly email?: string;
  readonly phone?: string;
  /** Heads numbers that a state gives to people. */
  readonly identity?: string;
  /** Heads other things that belong to a person, whatever they look like. */
  readonly private?: string;
  /** Small words that change nothing in a heading. */
  readonly filler?: string;
  readonly total?: string;
  /** A total's label, but also a place: Somme is a French department. */
  readonly perhapsTotal?: string;
  /** Found in a table's title. */
  readonly title?: string;
  /** Begins a note below a table. These words keep their accents. */
  readonly note?: string;
  /** Says what a column is measured in, or what type it has, in a row below the headings. */
  readonly measure?: string;
  /** Ballot papers, and other words that may stand beside those of the next three topics. */
  readonly ballot?: string;
  /** Ballots that count for nobody, the electorate and the turnout. */
  readonly noContestant?: string;
  /** The valid votes, which are the total of the contestants'. */
  readonly valid?: string;
  /** Several small contestants in one row. */
  readonly others?: string;
  /** Says that an applicant should not be in the draw. */
  readonly unfit?: string;
  /** Says that an applicant should be. */
  readonly fit?: string;
  /** Turns a word of `fit` into its opposite. */
  readonly not?: string;
  /** A whole cell that says yes. */
  readonly yes?: string;
  readonly no?: string;
}
