// The child of `reused.ts`. For each request it runs a built command from its first line, as Node would, and the
// command ends when it leaves nothing to wait for. Only the modules that the command imports stay loaded.
import { pathToFileURL } from "node:url";

const ENDED = process.argv[2];
const STREAMS = [process.stdout, process.stderr];
let runs = 0;

process.on("message", async ({ program, args, cwd, env }) => {
  process.chdir(cwd);
  for (const name of Object.keys(process.env)) delete process.env[name];
  Object.assign(process.env, env);
  process.argv = [process.execPath, program, ...args];
  process.exitCode = undefined;

  process.channel.unref();
  process.once("beforeExit", () => {
    for (const stream of STREAMS) stream.removeAllListeners("error").write(`${ENDED}${process.exitCode ?? 0}\n`);
    process.channel?.ref();
  });
  await import(`${pathToFileURL(program)}?run=${++runs}`);
});

process.on("disconnect", () => process.exit());
