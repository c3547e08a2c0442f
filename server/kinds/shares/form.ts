import type { KindForm } from "../form.ts";
import { PERSON_QUESTIONS } from "../people-form.ts";

export const sharesForm: KindForm = {
  position: 4,
  offer: "Select a sample, or share seats within limits",
  examples: "For towns, audits or research grants with given chances; or for seats with maximums or regions.",
  file: "with a row for each town, proposal or other unit: its name and, if you use one, its population or its chance",
  rowsAre: "figures",
  question: "How many are selected, and with what chances?",
  whenEmpty: "Say how many to select or, further down, how many seats there are.",
  sections: [
    { title: "", options: ["sample", "populationColumn", "chanceColumn", "groupColumn"] },
    {
      title: "Share seats instead, so that a unit can get several",
      options: ["seats", "minimum", "maximum", "minimumColumn", "maximumColumn"],
      isFolded: true,
    },
    { title: "Keep names private, and send receipts", options: ["personColumn"], isFolded: true },
  ],
  questions: {
    personColumn: PERSON_QUESTIONS.personColumn,
    populationColumn: {
      label: "Column of populations",
      hint: "Optional. In a sample, a row that is twice as large is then twice as likely to be selected.",
    },
    groupColumn: {
      label: "Columns of groups",
      hint: "Optional. Such as province and then district, widest first. Every group gets its own share, rounded down or up.",
    },
  },
  controls: { personColumn: { type: "ticks" } },
};
