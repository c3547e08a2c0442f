#!/usr/bin/env node
import { usePrimitives } from "../../shared/crypto/primitives.ts";
import { CannotCheck } from "../../shared/faults.ts";
import { FileError } from "../files/file-error.ts";
import { NetworkError } from "../http/request.ts";
import { nodePrimitives } from "../native/primitives.ts";
import { guardOutput, notice, print, printJson } from "../terminal/terminal.ts";
import { failure } from "../verify.ts";
import { verdictLine } from "../wording/verdict.ts";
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
