import { expect, test } from "vitest";
import { formatTime } from "../../shared/time.ts";
import { ownChain, START } from "../support/forge.ts";
import { clockAt } from "./processes.ts";
import { seeded, tally, times } from "./trial.ts";
import { addOwnWitness } from "./witness.ts";
import { expectRefusal, expectSound, workplace } from "./workplace.ts";

const count = tally("The clock");
const random = seeded("clock");
const [HOUR, YEAR] = [3600, 365 * 86_400];

/** A new ledger, and a way to run a command on it in a process whose clock says `time`. */
async function withClock() {
  const place = workplace();
  await place.init();
  const at = async (time: number, args: string[]) => {
    const result = await place.launch(args, clockAt(time));
    expect(result.status, result.stderr).toBe(0);
    return result;
  };
  return { place, at };
}

test("however the clock jumps, a draw's times never go back, and a clock behind the ledger is pointed out", async () => {
  const { place, at } = await withClock();
  const jumps = [-40 * YEAR, -HOUR, -1, 0, 1, HOUR, 500 * YEAR];
  // The first draw ends far in the future, and the second must not be dragged there.
  const scripts = [
    [0, -HOUR, 500 * YEAR],
    [HOUR, 500 * YEAR, 0],
  ];
  while (scripts.length < times(2, 20)) scripts.push([0, 1, 2].map(() => random.pick(jumps)));
  let previous = 0;
  for (const [round, script] of scripts.entries()) {
    const id = `d${round}`;
    const clocks = script.map((jump) => START + jump);
    const { stderr } = await at(clocks[0], place.step.announce(id));
    expect(/clock says .* behind the ledger's last entry/.test(stderr)).toBe(clocks[0] < previous);
    if (clocks[0] < previous) count("announcements with the clock behind, all pointed out");
    await at(clocks[1], place.step.accept(id));
    await at(clocks[2], round % 4 === 3 ? place.step.cancel(id) : place.step.draw(id));
    previous = Math.max(...clocks);
    const logged = place
      .entries()
      .slice(-3)
      .map((body) => JSON.parse(body).time);
    expect(logged).toEqual([clocks[0], Math.max(clocks[0], clocks[1]), previous].map(formatTime));
    count("draws, with the clock set afresh for each of three steps");
  }
  await expectSound(place.dir);
});

test("a clock behind a witness's last time is pointed out before the announcement is logged", async () => {
  const { place, at } = await withClock();
  await addOwnWitness(place, () => START);
  await at(START, ["witness", "sync"]);
  // This announcement is refused, so the notice cannot have come after it.
  const refused = await place.launch([...place.step.announce("d"), "--replaces", "none"], clockAt(START - HOUR));
  expectRefusal(refused, /clock says .* behind the last cosignature of witness\.example\.net/);
  expect(place.entries()).toEqual([]);
  expect((await at(START, place.step.announce("d"))).stderr).not.toMatch(/clock says/);
  count("clocks behind a witness, pointed out");
});

test("a witness whose clock is far ahead blocks nothing, and cosigns once it is set", async () => {
  const { place } = await withClock();
  let error = 50 * YEAR;
  const witness = await addOwnWitness(place, () => Math.floor(Date.now() / 1000) + error);
  expect((await place.ok(...place.step.announce("first"))).stderr).toMatch(/ALARM: .* dated its cosignature/);
  error = 0;
  expect((await place.ok(...place.step.announce("second"))).stderr).not.toMatch(/clock says/);
  expect((await place.answer("witness", "list")).witnesses).toMatchObject([{ state: "current" }]);
  await expectSound(place.dir, witness.cosigned());
  count("witnesses with a wrong date, got over");
});

test("a date far ahead closes no drand draw for good", async () => {
  const { place, at } = await withClock();
  const signature = await place.announceWithDrand("d", ["Notary"], ownChain(), START);
  const wrong = clockAt(START + 500 * YEAR);
  expectRefusal(await place.launch(place.step.accept("d"), wrong), /reveals closed/);
  expectRefusal(await place.launch(place.step.draw("d"), wrong), /--drand-signature/);
  await at(START + 500 * YEAR, place.step.announce("misdated"));
  await at(START - 30, place.step.accept("d"));
  await at(START, [...place.step.draw("d"), "--drand-signature", signature]);
  expect(place.entries().map((body) => JSON.parse(body).type)).toEqual(["announce", "announce", "reveal", "result"]);
  await expectSound(place.dir);
  count("drand draws finished after a wrong date");
});
