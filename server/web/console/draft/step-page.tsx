import type { ComponentChildren } from "preact";
import { type Errors, type Frame, type Screen, screen } from "../parts.tsx";
import { STEPS, type Step } from "./store.ts";

const NAMES: Record<Step, string> = {
  table: "Table",
  check: "Odds",
  cards: "Contributors",
  time: "Title and time",
  review: "Review",
};

interface StepOptions {
  readonly step: Step;
  readonly title: string;
  readonly errors?: Errors;
  readonly forward?: string;
}

/** One step of a draft. Going back and leaving are buttons of its form, so that they too keep what was typed. */
export function stepPage(frame: Frame, { step, title, errors, forward }: StepOptions, body: ComponentChildren): Screen {
  const above = (
    <ol class="steps" aria-label="Steps">
      {STEPS.map((each) => (
        <li key={each} aria-current={each === step ? "step" : undefined}>
          {NAMES[each]}
        </li>
      ))}
    </ol>
  );
  return screen(
    frame,
    { title, errors, above },
    <form method="post" action={step} enctype="multipart/form-data">
      {body}
      <div class="actions">
        <button type="submit">{forward ?? "Continue"}</button>
        {step !== STEPS[0] && (
          <button type="submit" class="secondary" name="go" value="back">
            Back
          </button>
        )}
        <button type="submit" class="secondary" name="go" value="later">
          Save for later
        </button>
      </div>
    </form>,
  );
}
