import type { Background } from "./background.ts";
import { button, download, element, linesBlock, onSubmit, say } from "./dom.ts";

/** What the command's --find, --csv and --explain do. As there, only a valid transcript gets them. */

const STEPS_SHOWN = 500;

function showFailure(place: HTMLElement): (error: Error) => void {
  return (error) => {
    const message = element("p", { role: "alert" });
    say(message, "plain", `The browser could not do this: ${error.message} The command allot-verify can.`);
    place.replaceChildren(message);
  };
}

export function resultTools(background: Background, draw: string): HTMLElement[] {
  const input = element("input", { id: "find", type: "search", required: "", autocomplete: "off" });
  const answer = element("div", { "aria-live": "polite" });
  const form = element("form", { role: "search" }, [
    element("label", { for: "find" }, ["Name or application number"]),
    element("p", { class: "row" }, [
      input,
      element("button", {}, ["Find"]),
      button("Download CSV", () =>
        background.ask("csv").then((csv) => download(`${draw}.csv`, csv), showFailure(answer)),
      ),
    ]),
  ]);
  onSubmit(form, () =>
    background.ask("find", input.value).then(({ sentence, lines }) => {
      answer.replaceChildren(element("p", { class: "lead" }, [sentence ?? lines.join(" ")]));
      if (sentence) answer.append(linesBlock(lines));
    }, showFailure(answer)),
  );
  return [form, answer];
}

export function explanation(background: Background, draw: string): HTMLElement {
  const steps = element("div");
  const details = element("details", {}, [element("summary", {}, ["Explain every step"]), steps]);
  const saveAll = (): Promise<void> =>
    background.ask("allSteps").then((all) => download(`${draw}.steps.txt`, all), showFailure(steps));
  const fill = (): Promise<void> =>
    background.ask("steps", STEPS_SHOWN).then(({ lines, isWhole }) => {
      const extent = isWhole ? "" : " Only the first steps are shown here; the download has them all.";
      steps.replaceChildren(
        element("p", {}, [`You can redo this with sha256sum and a calculator.${extent}`]),
        element("p", {}, [button("Download the steps", saveAll)]),
        linesBlock(lines),
      );
    }, showFailure(steps));
  details.addEventListener("toggle", fill, { once: true });
  return details;
}
