import type { Vocabulary } from "./vocabulary.ts";

export const ICELANDIC: Vocabulary = {
  name: "nafn",
  place: "sveitarfelag kjordæmi",
  party: "flokkur listi",
  population: "ibuar mannfjoldi",
  vote: "atkvæði",
  identity: "kennitala",
  total: "samtals",
  note: "heimild",
  ballot: "seðlar greidd a",
  noContestant: "auðir auð ogildir ogild kjorskra kjorsokn kjosendur",
  valid: "gild gildir",
  others: "aðrir",
  unfit: "tvitekning afturkallað hafnað",
  not: "ekki",
};
