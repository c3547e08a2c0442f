import type { KindForm } from "../form.ts";

export const sharesForm: KindForm = {
  offer: "Select a sample, or share seats within limits",
  examples:
    "For towns, audits or a funding round; or for a parliament with a maximum, or regions that keep their shares.",
  file: "with a row for each town, proposal or country",
  rowsAre: "figures",
  question: "How many are selected, or how many seats are shared?",
  whenEmpty: "Say how many to select. Or say how many seats there are, with a maximum or a column of groups.",
  sections: [
    { title: "To select a sample", options: ["sample", "populationColumn", "chanceColumn"] },
    { title: "Or to share seats", options: ["seats", "minimum", "maximum"] },
    { title: "Regions and other groups", options: ["groupColumn"] },
    { title: "Limits that differ from row to row", options: ["minimumColumn", "maximumColumn"], isFolded: true },
    { title: "Keep the names private, and give receipts", options: ["personColumn"], isFolded: true },
    { title: "Check the total", options: ["expectTotal"], isFolded: true },
  ],
  questions: {
    populationColumn: {
      label: "Column of populations",
      hint: "Optional. In a sample, a row that is twice as large is then twice as likely to be selected.",
    },
    minimumColumn: { label: "Column of minimums", hint: "In a sample, a row with a 1 here is selected for certain." },
  },
  controls: { personColumn: { type: "ticks" } },
};
