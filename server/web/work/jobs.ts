import type { Office } from "../../draws/office.ts";
import { acceptReveal, announceDraw, cancelDraw, completeDraw } from "../api/writes.ts";
import { discardDraft, showStep, takeStep } from "../console/draft/steps.ts";
import { render } from "../reads/render.ts";
import { tend } from "./keeper.ts";

export interface Workplace extends Office {
  /** The site's public address, ending in a slash. */
  readonly baseUrl: string;
}

/** All that a worker can be asked to do. Each takes plain data and returns plain data. */
export const JOBS = {
  render,
  acceptReveal,
  announceDraw,
  cancelDraw,
  completeDraw,
  tend,
  showStep,
  takeStep,
  discardDraft,
};

export type Jobs = typeof JOBS;
