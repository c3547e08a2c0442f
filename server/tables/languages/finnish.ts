import type { Vocabulary } from "./vocabulary.ts";

export const FINNISH: Vocabulary = {
  name: "nimi",
  place: "kunta vaalipiiri",
  party: "puolue",
  population: "vakiluku asukasluku",
  vote: "aanet aania aanimaara",
  identity: "henkilotunnus hetu",
  phone: "puhelin\\w*",
  total: "yhteensa",
  note: "lähde(?=:)",
  ballot: "aanestysliput annetut",
  noContestant: "tyhjat hylatyt mitattomat aanioikeutetut aanestaneet aanestysprosentti aanestysaktiivisuus",
  valid: "hyvaksytyt",
  others: "muut",
  unfit: "kaksoiskappale peruttu peruutettu hylatty",
  fit: "kelpoinen",
  not: "ei",
  yes: "kylla tosi",
  no: "ei epatosi",
};
