import fc from "fast-check";
import { afterAll, vi } from "vitest";
import { usePrimitives } from "../../shared/crypto/primitives.ts";
import { nodePrimitives } from "../../verifier/native/primitives.ts";
import { cleanUp } from "./cleanup.ts";

/** Runs before each test file. Files share a process, so this also undoes what the last one changed. */

// Every property test draws the same cases on every run.
fc.configureGlobal({ seed: 2020 });

// No test may reach the public drand relays, or a ledger that the developer happens to have.
process.env.ALLOT_RELAYS = "";
delete process.env.ALLOT_DIR;
// So no test needs certificates either, and each child process would spend a fifth of its life reading them.
delete process.env.NODE_EXTRA_CA_CERTS;

// As in both commands. The tests of the portable primitives, which verify.html uses, choose them by name.
usePrimitives(nodePrimitives);

const { stackTraceLimit } = Error;
afterAll(async () => {
  Error.stackTraceLimit = stackTraceLimit;
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
  await cleanUp();
});
