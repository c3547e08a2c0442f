import { MAX_DOCUMENT_BYTES } from "../../shared/record/document.ts";
import { stop } from "./table-error.ts";

/** The largest problem document must fit. */
export const MAX_FILE_BYTES = MAX_DOCUMENT_BYTES;

export function requireFileSize(bytes: number): void {
  if (bytes <= MAX_FILE_BYTES) return;
  stop("too-large", `The file is larger than ${MAX_FILE_BYTES / 2 ** 20} MiB. Save only the columns that are needed.`);
}
