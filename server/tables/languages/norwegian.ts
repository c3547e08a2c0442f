import type { Vocabulary } from "./vocabulary.ts";

export const NORWEGIAN: Vocabulary = {
  place: "fylke fylkenavn kommunenavn valgdistrikt",
  population: "innbyggere folketall",
  vote: "stemmetall",
  amount: "antall",
  identity: "fødselsnummer",
  total: "totalt",
  ballot: "stemmesedler avgitte antall",
  noContestant: "forkastede forkastet stemmeberettigete velgere frammøte fremmøte valgdeltakelse",
  valid: "godkjente",
  unfit: "trukket avvist kansellert",
  fit: "godkjent",
  yes: "sann",
  no: "nei usann",
};
