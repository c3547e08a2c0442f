import type { KindForm } from "../form.ts";

export const rankingForm: KindForm = {
  position: 5,
  offer: "Rank applicants for places",
  examples: "For a plain list of application numbers, which you have already given out.",
  file: "with a row for each applicant: an application number and, if you use them, a priority tier and a number of tickets",
  rowsAre: "applicants",
  question: "Who applies, for how many places?",
  whenEmpty: "Say how many places there are.",
};
