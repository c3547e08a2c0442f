#!/usr/bin/env node
import { usePrimitives } from "../../shared/crypto/primitives.ts";
import { nodePrimitives } from "../../verifier/native/primitives.ts";
import { guardOutput, notice } from "../../verifier/terminal/terminal.ts";
import { runProgram } from "./program.ts";

usePrimitives(nodePrimitives);
// To stop at a closed pipe would leave a command's work half done.
guardOutput(1, () =>
  notice("allot: The output was closed before its end. The work is done all the same: allot status shows the ledger."),
);

await runProgram(process.argv.slice(2));
