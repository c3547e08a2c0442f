import type { Vocabulary } from "./vocabulary.ts";

export const SWEDISH: Vocabulary = {
  name: "namn",
  place: "kommun lan valkrets",
  party: "partinamn",
  population: "invanare folkmangd",
  vote: "roster",
  identity: "personnummer",
  filler: "och",
  total: "summa",
  note: "källa(?=:)",
  ballot: "valsedlar avgivna anmalda",
  noContestant: "blanka ogiltiga rostberattigade valdeltagande rostande",
  valid: "giltiga",
  others: "ovriga andra",
  unfit: "dubblett atertagen avbokad avslagen ogiltig obehorig",
  fit: "behorig giltig",
  not: "inte ej",
  yes: "sant",
  no: "falskt",
};
