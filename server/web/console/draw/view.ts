import type { DrawStatus } from "../../../draws/status.ts";
import type { WebContext } from "../../context.ts";
import type { FormState } from "../parts.tsx";

/** What each part of a draw's page is made from. None reads the problem, so the page is quick at any size. */
export interface DrawView {
  readonly context: WebContext;
  readonly draw: DrawStatus;
  readonly form: FormState;
  /** Whether Allot knows who stands behind each number. */
  readonly hasNames: boolean;
  /** The way to the draw's public page. */
  readonly page: string;
}
