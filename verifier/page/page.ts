import manifest from "../package.json" with { type: "json" };
import { startChecking } from "./check.ts";
import { startCommitting } from "./commit.ts";
import { part } from "./dom.ts";
import { startRevealing } from "./reveal.ts";
import { acceptDrops } from "./transcript-field.ts";

/** The page has two views, and holds one at a time. The other keeps its state out of sight. */
export function startPage(): void {
  const main = part(document, "main");
  const view = (name: string): Element =>
    document.adoptNode(part<HTMLTemplateElement>(document, `#${name}-view`).content.firstElementChild as Element);
  const views = { check: view("check"), contribute: view("contribute") };

  const route = (): void => {
    const name = location.hash === "#contribute" ? "contribute" : "check";
    main.replaceChildren(views[name]);
    document.title = `${part(main, "h1").textContent} · Allot`;
    for (const link of document.querySelectorAll<HTMLAnchorElement>("nav a")) {
      link.setAttribute("aria-current", link.hash === `#${name}` ? "page" : "false");
    }
  };
  addEventListener("hashchange", () => {
    route();
    part(main, "h1").focus();
  });
  route();

  part(document, "#version").textContent = manifest.version;
  acceptDrops();
  startChecking(views.check);
  startCommitting(views.contribute, startRevealing(views.contribute));
}
