import type { ComponentChildren } from "preact";
import { type Errors, type Frame, type Page, screen } from "../parts.tsx";
import { MAIN_STEPS, type Step } from "./store.ts";

export const STEP_NAMES: Record<Step, string> = {
  table: "File",
  rules: "Rules",
  check: "Chances",
  time: "Title and time",
  review: "Review",
  cards: "Contributors",
};

interface StepOptions {
  readonly step: Step;
  readonly title: string;
  readonly errors?: Errors;
  readonly forward?: string;
  /** Goes with the buttons, which stay in view however long the page is. */
  readonly beside?: ComponentChildren;
}

/** One step of a draft. Going back and leaving are buttons of its form, so that they too keep what was typed. */
export function stepPage(frame: Frame, options: StepOptions, body: ComponentChildren): Page {
  const { step, title, errors, forward = "Continue", beside } = options;
  const above = (
    <ol class="steps" aria-label="Steps">
      {MAIN_STEPS.map((each) => (
        <li key={each} aria-current={each === (step === "cards" ? "time" : step) ? "step" : undefined}>
          {STEP_NAMES[each]}
        </li>
      ))}
    </ol>
  );
  return screen(
    frame,
    { title, errors, above, head: <script type="module" src={`${frame.root}console/console.js`} /> },
    <form method="post" action={step} enctype="multipart/form-data">
      {/* Enter in a field presses a form's first button, which must be the one that goes forward. */}
      <button type="submit" class="visually-hidden" tabIndex={-1} aria-hidden="true" />
      {body}
      <div class="actions main">
        {beside}
        <button type="submit">{forward}</button>
        {step !== "table" && step !== "cards" && (
          <button type="submit" class="link" name="go" value="back">
            Back
          </button>
        )}
        <button type="submit" class="link" name="go" value="later">
          Save for later
        </button>
      </div>
    </form>,
  );
}
