#!/usr/bin/env node
import { usePrimitives } from "../../shared/crypto/primitives.ts";
import { CannotCheck } from "../../shared/faults.ts";
import { FileError } from "../node/files.ts";
import { NetworkError } from "../node/http.ts";
import { nodePrimitives } from "../node/primitives.ts";
import { guardOutput, notice, print, printJson } from "../node/terminal.ts";
import { failure } from "../verify.ts";
import { verdictLine } from "../words.ts";
import { check } from "./check.ts";

usePrimitives(nodePrimitives);
guardOutput(2);

// Until a verdict is reached, any way out of the program means "cannot check".
process.exitCode = 2;
const args = process.argv.slice(2);
try {
  if (args[0] === "watch") await (await import("./watch.ts")).watch(args.slice(1));
  else await check(args);
} catch (error) {
  process.exitCode = 2;
  let code = error instanceof FileError ? "unreadable" : "unexpected";
  if (error instanceof NetworkError) code = "unreachable";
  const { report } = failure(error instanceof CannotCheck ? error : new CannotCheck(code, (error as Error).message));
  if (args.includes("--json")) printJson(report);
  else (args.includes("--csv") ? notice : print)(verdictLine(report));
}
