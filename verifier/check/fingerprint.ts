import { sha256 } from "../../shared/crypto/hash.ts";
import { kindOf, type Problem } from "../../shared/kinds/registry.ts";

/**
 * A hash that is the same for two problems that ask the same question, in whatever order their rows stand (protocol
 * §8, `repeated-problem`). Ledgers store it, so a change to a released kind's fingerprint needs a migration.
 */
export function fingerprintOf(problem: Problem): string {
  return sha256([problem.kind, ...kindOf(problem).identity(problem).sort()].join("\n"));
}
