import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { fileURLToPath } from "node:url";
import { whenFileEnds } from "./cleanup.ts";

/**
 * Starting Node and loading a command's libraries costs several times what most commands do. So a child process that
 * has finished one command is kept for the next. Commands that run at the same time still get a process each.
 */

const CHILD = fileURLToPath(new URL("reused-process.mjs", import.meta.url));
/** What the child prints on both streams when a command has ended, before its exit status. */
const ENDED = `${randomUUID()} ended with `;
const ENDING = new RegExp(`${ENDED}(\\d+)\\n$`);

const idle = new Set<ReturnType<typeof spawn>>();

function newChild() {
  const child = spawn(process.execPath, [CHILD, ENDED], { stdio: ["ignore", "pipe", "pipe", "ipc"] });
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding("utf8");
  return child.on("exit", () => idle.delete(child));
}

export function runReused(program: string, args: string[], cwd = process.cwd()) {
  const [child = newChild()] = idle;
  idle.delete(child);
  let isRunning = true;
  whenFileEnds(() => isRunning && child.kill("SIGKILL"));

  return new Promise<{ status: number | null; stdout: string; stderr: string }>((resolve, reject) => {
    const output = { stdout: "", stderr: "" };
    // A command that calls `process.exit`, or crashes, takes the child with it.
    const onClose = (status) => resolve({ status, ...output });
    let ended = 0;
    for (const name of ["stdout", "stderr"] as const) {
      let tail = "";
      child[name].on("data", (text) => {
        output[name] += text;
        tail = (tail + text).slice(-100);
        const ending = ENDING.exec(tail);
        if (!ending) return;
        output[name] = output[name].slice(0, -ending[0].length);
        child[name].removeAllListeners("data");
        if (++ended < 2) return;
        isRunning = false;
        idle.add(child.off("close", onClose).off("error", reject));
        resolve({ status: Number(ending[1]), ...output });
      });
    }
    child.on("close", onClose).on("error", reject).send({ program, args, cwd, env: process.env });
  });
}
