import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { scratch } from "../support/run.ts";
import { clientOf, serveProcess } from "../support/server.ts";
import { seeded, tally } from "./trial.ts";
import { addOwnWitness } from "./witness.ts";
import { expectSound, workplace } from "./workplace.ts";
import { readyToWrite, tryHandicapped, WRITES } from "./writes.ts";

/** Trials that need user namespaces, prlimit and strace, and so are no part of `npm test`. */

const count = tally("Full disk, and the order of writes");
const random = seeded("linux");

/** Moves the folder $1 onto a small disk that only this command sees, with $2 KiB free, and back afterwards. */
const ON_A_FULL_DISK = `
  set -e; home=$1; free=$2; shift 2; cd "$home"
  mount -t tmpfs -o size=4m small "$home"; cp -a . "$home"
  cat /dev/zero >"$home/filler" 2>/dev/null || truncate -s "-$free"K "$home/filler"
  status=0; "$@" || status=$?
  rm "$home/filler"; find . -mindepth 1 -delete; cp -a "$home/." .; exit $status`;

test.each(Object.keys(WRITES))("%s on a disk that is really full says so, and works afterwards", async (name) => {
  const most = { publish: 800, backup: 240, restore: 400, init: 300, commit: 8, export: 48 }[name] ?? 140;
  for (const free of [0, ...Array.from({ length: 9 }, () => random.below(most))]) {
    const full = ({ home }) => ({ wrapper: ["unshare", "-Urm", "sh", "-c", ON_A_FULL_DISK, "sh", home, `${free}`] });
    const hasFailed = await tryHandicapped(name, full, /Cannot (write|use) .*the disk is full/);
    if (free === 0) expect(hasFailed).toBe(true);
    count(`on a full disk, ${hasFailed ? "refused" : "done"}`);
  }
});

test("a server that cannot write refuses a reveal, and takes it when it can, with no restart", async () => {
  const place = workplace();
  const { token } = await place.init();
  const server = await serveProcess(place.dir);
  const client = clientOf(server.url, token);
  const limit = (bytes: string) => execFileSync("prlimit", ["--pid", `${server.child.pid}`, `--fsize=${bytes}:`]);
  for (let round = 0; round < 10; round++) {
    await place.ok(...place.step.announce(`d${round}`, ["A", "B"]));
    const send = () => client.post(`/api/v1/draws/d${round}/reveals`, place.revealOf(`d${round}`, "A"));
    limit("0");
    expect((await send()).status).toBeGreaterThanOrEqual(500);
    expect(place.entries()).toHaveLength(2 * round + 1);
    limit("unlimited");
    expect(await (await send()).json()).toMatchObject({ alreadyLogged: false });
    count("reveals refused by a server with no room, then taken");
  }
  await expectSound(place.dir);
});

test.each(["announce", "accept", "draw", "cancel"])(
  "%s syncs its entry before any witness or user hears of it",
  async (name) => {
    const place = await readyToWrite(name);
    await addOwnWitness(place);
    const log = `${scratch()}/calls`;
    const wrapper = ["strace", "-o", log, "-y", "-s", "4096", "-e", "trace=write,writev,pwrite64,fsync,fdatasync"];
    expect((await place.launch(WRITES[name](place).args, { wrapper })).status).toBe(0);
    const calls = readFileSync(log, "utf8").split("\n");
    const first = (call: RegExp, from = 0) => calls.findIndex((line, index) => index >= from && call.test(line));
    // The new checkpoint's text, of four entries: in the log, in the outside file, and on its way to the witness.
    const holding = (target: string) => first(new RegExp(`^\\w+\\(\\d+<${target}.*draws\\.example\\.org\\\\n4\\\\n`));
    const logged = holding(".*sqlite-wal>");
    const order = [
      logged,
      first(/^f(data)?sync\(.*sqlite-wal>/, logged),
      holding(".*ledger\\.checkpoint"),
      holding("(socket|TCP)"),
      first(/^writev?\(1</),
    ];
    expect(logged).toBeGreaterThan(-1);
    expect(order).toEqual(order.toSorted((a, b) => a - b));
    count("commands traced: written, synced, kept outside, sent, printed");
  },
);
