import type { VNode } from "preact";
import type { Choice, Question } from "../../../tables/table-error.ts";
import { Choices } from "../parts.tsx";
import { answerField, answerValue } from "./options.ts";

const HINTS: Readonly<Record<string, string>> = {
  where: "Choose one or more.",
  allowPersonalData: "It is better to publish only numbers, and to keep to yourself who each one is.",
};

/** What only the official can decide about a file. */
export function Questions({ questions }: { questions: readonly Question[] }): VNode {
  return (
    <>
      {questions.map(({ text, choices }, index) => {
        const [name, option] = [answerField(index), choices[0]?.option ?? ""];
        const error =
          choices.length === 1 ? "Correct the file or, if you are sure, tick the box." : "Choose an answer.";
        return (
          <Choices
            key={name}
            form={{ values: {}, errors: { [name]: error } }}
            name={name}
            label={text}
            hint={HINTS[option]}
            type={choices.length === 1 || option === "where" ? "checkbox" : "radio"}
            options={choices.map((choice) => ({ value: answerValue(choice), label: choice.label }))}
          />
        );
      })}
    </>
  );
}

/** Each button makes its setting, and sends the form. */
export function Remedies({ choices }: { choices: readonly Choice[] }): VNode | null {
  if (choices.length === 0) return null;
  return (
    <div class="actions">
      {choices.map((choice) => (
        <button
          key={answerValue(choice)}
          type="submit"
          class="secondary"
          name="answer-button"
          value={answerValue(choice)}
        >
          {choice.label}
        </button>
      ))}
    </div>
  );
}
