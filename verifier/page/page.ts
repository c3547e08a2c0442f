import manifest from "../package.json" with { type: "json" };
import { startChecking } from "./check.ts";
import { startContributing } from "./contribute.ts";
import { part } from "./dom.ts";
import { isInvitationAddress } from "./invitation.ts";
import { isLinkAddress } from "./link-field.ts";
import { acceptDrops } from "./transcript-field.ts";

const STARTS = { check: startChecking, contribute: startContributing };

/** The page has two views, and holds one at a time. The other keeps its state out of sight. */
export function startPage(): void {
  const main = part(document, "main");
  const views = new Map<string, Element>();

  function route(): void {
    const name = location.hash === "#contribute" || isInvitationAddress() ? "contribute" : "check";
    const known = views.get(name);
    const view =
      known ??
      document.adoptNode(part<HTMLTemplateElement>(document, `#${name}-view`).content.firstElementChild as Element);
    views.set(name, view);
    main.replaceChildren(view);
    if (!known) STARTS[name](view);
    document.title = `${part(document, `nav a[href="#${name}"]`).textContent} · Allot`;
    for (const link of document.querySelectorAll<HTMLAnchorElement>("nav a")) {
      link.setAttribute("aria-current", link.hash === `#${name}` ? "page" : "false");
    }
  }
  addEventListener("hashchange", () => {
    // A second link, such as another child's receipt, must keep nothing of the first.
    if (isLinkAddress() || isInvitationAddress()) return location.reload();
    route();
    part(main, "h1").focus();
  });
  route();

  part(document, "#version").textContent = manifest.version;
  acceptDrops();
}
