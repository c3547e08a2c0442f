import { seedFields } from "../../shared/beacon/seed.ts";
import { canonicalJson } from "../../shared/record/json.ts";
import { type Draw, secretsOf } from "../../shared/record/state.ts";
import type { Shown } from "../check/draws.ts";
import { viewOf } from "../kinds/registry.ts";
import { hashLines, shellQuoted } from "./hashes.ts";

/** A draw, step by step, to be redone with `sha256sum` and a calculator. Each command is followed by `# its hash`. */

function* explainSeed(draw: Draw): Generator<string> {
  yield "The announcement's hash is that of a zero byte and then the announcement:";
  yield `printf '\\000%s' ${shellQuoted(canonicalJson(draw.announcement))} | sha256sum`;
  yield `# ${draw.hash}`;
  const secrets = secretsOf(draw);
  for (const [index, { name, key }] of draw.announcement.contributors.entries()) {
    const secret = secrets[index];
    yield "";
    yield secret
      ? `The key and secret of ${name} give the commitment that was announced:`
      : `No secret was revealed by ${name}.`;
    if (secret) yield* hashLines("commitment", key, secret);
  }
  if (draw.end?.type !== "result") return;
  yield "";
  yield "The seed comes from the announcement's hash, each secret and the drand signature (- where there is none):";
  yield* hashLines("seed", ...seedFields(draw.hash, secrets, draw.end.drandSignature));
}

export function* explain({ draw, outcome }: Shown): Generator<string> {
  yield* explainSeed(draw);
  if (draw.end?.type !== "result" || !outcome) return;
  const problem = draw.problem();
  yield "";
  yield* viewOf(problem).explain(problem, { seed: draw.end.seed, outcome });
}
