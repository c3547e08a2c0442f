import type { Request, Response } from "express";
import type { WebContext } from "../context.ts";
import { rootOf } from "../errors.tsx";
import { officeName } from "./office/office.ts";
import type { Frame, Screen } from "./parts.tsx";

/** What all the console's routes answer with. */

export function frameOf({ ledger }: WebContext, request: Request): Frame {
  return { origin: officeName(ledger), root: rootOf(request) };
}

export function show(response: Response, screen: Screen): void {
  if ("goTo" in screen) response.redirect(303, `${rootOf(response.req)}console/${screen.goTo}`);
  else response.status(screen.status).send(screen.html);
}

/** Where a form may lead on to: a page of the console, and nowhere else. */
export function withinConsole(path: unknown): string {
  return typeof path === "string" && /^((draws|drafts)(\/[a-z0-9-]+)+|settings)$/.test(path) ? path : "";
}
