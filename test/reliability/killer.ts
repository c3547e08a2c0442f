import { startProbed } from "./processes.ts";
import { IS_LONG, seeded } from "./trial.ts";

/** Aims SIGKILL at a random moment of one stage of a command's work: before, during or after its commit. */

const random = seeded("kills");

/** How long each stage of each kind of command has lately taken, in milliseconds. */
const spans = new Map<string, number[]>();

function usualSpan(name: string) {
  const sorted = spans.get(name)?.toSorted((a, b) => a - b);
  return sorted?.[sorted.length >> 1] ?? (name.endsWith("during") ? 0.5 : 10);
}

/**
 * `commit` matches the SQL, or the file's final name, that makes the command's change, and `home` holds its files.
 * With `firstSql`, the stage before the commit begins only at that SQL.
 * In the result, `hit` is the stage in which it died: null if it had finished its work when the signal came.
 */
export function startOnTrial(kind: string, args: string[], home: string, commit: RegExp, firstSql?: string) {
  // The move of one file is a single system call, which no signal cuts in two.
  const stages = commit.source.includes("INSERT") ? ["before", "during", "after"] : ["before", "after"];
  // Only a command that runs to its end shows how long its last stage takes, so a long trial spares one now and then.
  const isSpared = IS_LONG && (!spans.has(`${kind} after`) || random.below(50) === 0);
  const aim = isSpared ? "none" : random.pick(stages);
  const share = random.next();
  const started = startProbed(args, home, aim, commit, firstSql);
  const kill = () => started.child.kill("SIGKILL");
  let last = { stage: "start-up", time: 0 };
  started.stages.on("line", (line) => {
    const [stage, time] = line.split(" ");
    const name = `${kind} ${last.stage}`;
    // The stage that is aimed at includes the wait for our nod.
    if (last.stage !== aim) spans.set(name, [...(spans.get(name) ?? []).slice(-20), Number(time) - last.time]);
    last = { stage, time: Number(time) };
    if (stage !== aim) return;
    started.nod();
    const delay = share * usualSpan(`${kind} ${stage}`);
    if (delay > 3) return void setTimeout(kill, delay);
    // A timer would be too coarse: a commit takes about a millisecond.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, delay);
    kill();
  });
  const ended = started.ended.then((result) => ({
    ...result,
    hit: result.signal === "SIGKILL" && last.stage !== "exit" ? last.stage : null,
  }));
  return { ...started, ended };
}
