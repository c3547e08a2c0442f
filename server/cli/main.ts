#!/usr/bin/env node
import { usePrimitives } from "../../shared/crypto/primitives.ts";
import { nodePrimitives } from "../../verifier/native/primitives.ts";
import { guardOutput, notice } from "../../verifier/terminal/terminal.ts";
import { runProgram } from "./program.ts";

usePrimitives(nodePrimitives);
// If the reader of stdout goes away, the command still finishes its work, and says so on stderr.
guardOutput(1, () =>
  notice("allot: The output was closed before its end. The work is done all the same: allot status shows the ledger."),
);

await runProgram(process.argv.slice(2));
