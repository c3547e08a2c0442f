import type { KindForm } from "../form.ts";

export const apportionmentForm: KindForm = {
  position: 2,
  offer: "Share seats by population",
  examples: "For a council or a parliament: each ward, state or party gets its fair share, rounded by lot.",
  file: "with a row for each unit: its name and its population",
  rowsAre: "figures",
  question: "Who shares how many seats?",
  whenEmpty: "Say how many seats there are.",
  sections: [
    { title: "", options: ["seats", "minimum", "expectTotal"] },
    {
      title: "Election returns: add up rows, set a threshold",
      options: ["addUp", "threshold", "exempt"],
      isFolded: true,
    },
    { title: "Choose who pays for the minimums", options: ["rule", "minimumColumn"], isFolded: true },
  ],
};
