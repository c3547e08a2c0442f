import type { Vocabulary } from "./vocabulary.ts";

export const ITALIAN: Vocabulary = {
  place: "regione comune circoscrizione collegio",
  party: "partito partiti",
  population: "popolazione abitanti",
  vote: "voti",
  seat: "seggi",
  otherNumber: "seggi percentuale",
  time: "anno",
  identity: "fiscale",
  phone: "cellulare",
  filler: "di",
  total: "totali",
  measure: "testo intero",
  ballot: "sched[ae] non",
  noContestant: "bianche bianca null[aei] contestat[ei] elettori votanti affluenza astenuti",
  valid: "valid[ei]",
  others: "altr[ei]",
  unfit: "duplicat[oa] doppione ritirat[oa] annullat[oa] esclus[oa] rinuncia",
  fit: "idone[oa] ammess[oa]",
  yes: "vero",
};
