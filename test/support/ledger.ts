import { join } from "node:path";
import { accept } from "../../server/draws/accept.ts";
import { announce, planAnnouncement } from "../../server/draws/announce.ts";
import { complete } from "../../server/draws/complete.ts";
import { createLedger } from "../../server/ledger/create.ts";
import { Ledger } from "../../server/ledger/ledger.ts";
import { transcriptOf } from "../../server/ledger/transcript.ts";
import { cardOf, signReveal } from "../../shared/beacon/contributor.ts";
import { contributor, problemOf, START } from "./forge.ts";
import { scratch } from "./run.ts";

/** A real ledger in a scratch folder, with a clock that the test sets, and the official's steps on it. */
export function testLedger(time = START) {
  const dir = join(scratch(), "ledger");
  const { key, token } = createLedger(dir, "draws.example.org");
  const clock = { time };
  const notices: string[] = [];
  const context = {
    ledger: Ledger.open(dir),
    relays: [] as string[],
    now: () => clock.time,
    notify: (message) => notices.push(message),
  };

  const steps = {
    announce(id: string, request = {}, names = ["Notary", "Observer"]) {
      const contributors = names.map((name) => cardOf(contributor(name, id)));
      const problem = problemOf([31, 24, 17, 9], 10);
      return announce(
        context,
        planAnnouncement(context, { id, title: `Draw ${id}`, problem, contributors, ...request }),
      );
    },
    reveal: (id: string, name: string) =>
      accept(context, signReveal(contributor(name, id), id, context.ledger.draw(id).hash)),
    async wholeDraw(id: string, request = {}) {
      await steps.announce(id, request);
      for (const name of ["Notary", "Observer"]) await steps.reveal(id, name);
      return complete(context, id);
    },
    transcript: (id: string | null = null) => [...transcriptOf(context.ledger, id)].join(""),
  };
  return { dir, key, token, clock, notices, context, ledger: context.ledger, ...steps };
}
