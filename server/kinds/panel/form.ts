import type { KindForm } from "../form.ts";
import { likelyPersonColumns, PERSON_QUESTIONS } from "../people-form.ts";

export const panelForm: KindForm = {
  position: 3,
  offer: "Draw a citizens' assembly",
  examples: "For a panel of volunteers that must mirror the population by age, area or any other quota.",
  file: "with a row for each volunteer, and a column for each category of your quotas",
  rowsAre: "applicants",
  question: "How large is the panel, and what are its quotas?",
  whenEmpty: "Say how many seats the panel has.",
  sections: [
    { title: "", options: ["panel", "quotas", "quotasSheet", "personColumn"] },
    { title: "At most one person from an address", options: ["householdColumn"], isFolded: true },
    { title: "What the public sees", options: ["nameColumn", "hideCategory"], isFolded: true },
    { title: "Replace people who have declined", options: ["seated", "exclude"], isFolded: true },
  ],
  questions: {
    ...PERSON_QUESTIONS,
    exclude: { label: "People to leave out", hint: "The numbers of those who have declined, one to a line." },
  },
  controls: { personColumn: { type: "ticks" }, householdColumn: { type: "ticks" } },
  suggest: (peek) => ({ personColumn: likelyPersonColumns(peek) }),
};
