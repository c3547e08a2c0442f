import { once } from "node:events";
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { beforeAll, describe, expect, test } from "vitest";
import { systemClock } from "../../server/context.ts";
import { Ledger } from "../../server/ledger/ledger.ts";
import { verifyTranscript } from "../../server/library.ts";
import { cardOf } from "../../shared/beacon/contributor.ts";
import { contributor, ownChain, problemOf } from "../support/forge.ts";
import { clientOf, serveProcess } from "../support/server.ts";
import { startProbed } from "./processes.ts";
import { seeded, tally, times } from "./trial.ts";
import { addOwnWitness } from "./witness.ts";
import { draftsIn, expectPlain, expectRefusal, expectSound, workplace } from "./workplace.ts";

const count = tally("Races");
const random = seeded("races");
const rounds = (long: number) => Array.from({ length: times(1, long) }, (_, round) => round);

/** Starts each command and holds it just before its first look at a file. Each function lets one go. */
function atTheGate(place, commands: string[][]) {
  count("commands", commands.length);
  return Promise.all(
    commands.map(async (args) => {
      const { stages, nod, ended } = startProbed(["--dir", place.dir, ...args], place.home, "before");
      await once(stages, "line");
      return async (delay = 0) => {
        await sleep(Math.max(0, delay));
        nod();
        expectPlain(await ended);
        return ended;
      };
    }),
  );
}

test("of many inits at once, one makes the ledger and the others are told so", async () => {
  for (const _ of rounds(5)) {
    const place = workplace();
    const gates = await atTheGate(place, Array(times(4, 12)).fill([...place.step.init(), "--json"]));
    const results = await Promise.all(gates.map((go) => go()));
    const made = results.filter(({ status }) => status === 0).map(({ stdout }) => JSON.parse(stdout).key);
    expect(made).toEqual([(await place.answer("key")).key]);
    for (const result of results) if (result.status !== 0) expectRefusal(result, /already holds a ledger/);
    await place.wholeDraw("d");
    await expectSound(place.dir);
    expect(draftsIn(place.home)).toEqual([]);
    count("rounds of init");
  }
});

describe("with the server running, and a witness", () => {
  const place = workplace();
  const chain = ownChain(1_600_000_000, 1);
  const entriesOf = (id: string) =>
    place
      .entries()
      .map((body) => JSON.parse(body))
      .filter(({ draw }) => draw === id);
  let witness = null;
  let client = null;

  beforeAll(async () => {
    const { token } = await place.init();
    witness = await addOwnWitness(place);
    client = clientOf((await serveProcess(place.dir)).url, token);
  });

  async function expectOneHistory() {
    await expectSound(place.dir, witness.cosigned());
    expect(witness.evidence()).toBe(0);
  }

  test("a dozen commands wait their turn, and what is exported meanwhile verifies", async () => {
    for (const round of rounds(10)) {
      const [same, early, backup] = [`same-${round}`, `early-${round}`, place.path(`${round}.backup`)];
      const own = [1, 2, 3].map((each) => `own-${round}-${each}`);
      await place.ok(...place.step.announce(early));
      const commands = [
        ...own.map((id) => place.step.announce(id)),
        ...Array(3).fill(place.step.announce(same)),
        ...Array(2).fill(place.step.accept(early)),
        ["export"],
        ["export"],
        ["backup", backup],
        ["publish", place.path("site")],
      ];
      const gates = await atTheGate(place, commands);
      const size = place.entries().length;
      const other = Ledger.open(place.dir);
      other.store.run("BEGIN IMMEDIATE");
      const running = gates.map((go, index) => go(index < 8 ? 0 : 300 + random.below(200)));
      const posts = [same, `api-${round}`].map((id) =>
        client.official("/api/v1/draws", {
          id,
          title: id,
          problem: problemOf([3, 2], 1),
          contributors: [cardOf(contributor("API", id))],
        }),
      );
      posts.push(client.post(`/api/v1/draws/${early}/reveals`, place.revealOf(early, "Notary")));
      await sleep(300);
      expect(other.size()).toBe(size);
      other.store.run("ROLLBACK");
      other.close();

      const [results, replies] = [await Promise.all(running), await Promise.all(posts)];
      const rivals = results.splice(3, 3);
      for (const { status, stderr } of results) expect(status, stderr).toBe(0);
      expect(replies.slice(1).map(({ ok }) => ok)).toEqual([true, true]);
      expect([...rivals.map(({ status }) => status === 0), replies[0].ok].filter(Boolean)).toHaveLength(1);
      for (const rival of rivals) if (rival.status !== 0) expectRefusal(rival, /already announced/);
      await place.ok(...place.step.draw(early));
      expect(entriesOf(early).map(({ type }) => type)).toEqual(["announce", "reveal", "result"]);
      for (const id of [...own, same, `api-${round}`]) expect(entriesOf(id)).toHaveLength(1);

      const copy = workplace();
      await copy.ok("restore", backup);
      expect(copy.entries()).toEqual(place.entries().slice(0, Math.max(size, copy.entries().length)));
      const exported = [
        results[5].stdout,
        results[6].stdout,
        readFileSync(place.path("site/transcript.jsonl"), "utf8"),
      ];
      for (const transcript of exported) expect((await verifyTranscript(transcript)).error).toBeNull();
      await expectSound(
        place.dir,
        exported.map((text) => JSON.parse(text.trimEnd().split("\n").at(-1)).checkpoint),
      );
      await expectOneHistory();
      count("rounds of twelve commands and three requests");
      count("exports, sites and backups made meanwhile, and verified", exported.length + 1);
    }
  });

  test("of draws and cancellations at once, one ends the draw, and all are told the same", async () => {
    for (const round of rounds(20)) {
      const id = `end-${round}`;
      const signature = await place.announceWithDrand(id, [], chain, systemClock() - 10);
      const draw = [...place.step.draw(id), "--drand-signature", signature, "--json"];
      const gates = await atTheGate(place, [draw, draw, place.step.cancel(id), place.step.cancel(id)]);
      const post = sleep(random.below(300)).then(() =>
        client.official(`/api/v1/draws/${id}/result`, { drandSignature: signature }),
      );
      const results = await Promise.all(gates.map((go) => go(random.below(100))));
      const [, end, ...more] = entriesOf(id);
      expect(more).toEqual([]);
      const isDrawn = end.type === "result";
      expect((await post).ok).toBe(isDrawn);
      const [winners, losers] = isDrawn
        ? [results.slice(0, 2), results.slice(2)]
        : [results.slice(2), results.slice(0, 2)];
      for (const { status, stdout } of winners)
        expect([status, stdout]).toEqual([0, expect.stringContaining(end.seed ?? end.time)]);
      for (const loser of losers) expectRefusal(loser, isDrawn ? /was drawn at/ : /was cancelled at/);
      count(`draw against cancel, won by the ${end.type}`);
    }
    await expectOneHistory();
  });

  test("a reveal at the deadline is either acknowledged and in the seed, or refused and not logged", async () => {
    for (const round of rounds(10)) {
      const id = `late-${round}`;
      const names = ["A", "B", "C", "D", "E", "F"];
      const typed = names.slice(0, 3);
      const gates = await atTheGate(
        place,
        typed.map((name) => ["accept", place.path(`${id}-${name}.reveal`)]),
      );
      const due = systemClock() + 2;
      const signature = await place.announceWithDrand(id, names, chain, due);
      for (const name of typed) place.step.accept(id, name);
      const nearDeadline = () => due * 1000 - Date.now() - 300 + random.below(450);
      const acknowledged = Promise.all(
        names.map(async (name, index) => {
          if (gates[index]) {
            const result = await gates[index](nearDeadline());
            if (result.status !== 0) expectRefusal(result, /reveals closed|already drawn/);
            return result.status === 0;
          }
          await sleep(Math.max(0, nearDeadline()));
          const reply = await client.post(`/api/v1/draws/${id}/reveals`, place.revealOf(id, name));
          expect(reply.status).toBeLessThan(500);
          return reply.ok;
        }),
      );
      while (systemClock() < due) await sleep(5);
      expect((await client.official(`/api/v1/draws/${id}/result`, { drandSignature: signature })).ok).toBe(true);
      const told = await acknowledged;
      const logged = entriesOf(id).map(({ key }) => key);
      expect(names.map((name) => logged.includes(cardOf(contributor(name, id)).key))).toEqual(told);
      for (const isLogged of told) count(`reveals at the deadline, ${isLogged ? "logged" : "refused"}`);
    }
    await expectOneHistory();
  });
});
