// Runs the `allot` that quick-start.ts has bundled, from V8's compiled code. The first run to end saves that code.
const fs = require("node:fs");
const { Script } = require("node:vm");

const bundle = process.env.QUICK_START_BUNDLE;
const cache = `${bundle}.cache`;
const cachedData = fs.existsSync(cache) ? fs.readFileSync(cache) : undefined;
const script = new Script(`(function (require) {${fs.readFileSync(bundle, "utf8")}\n})`, {
  filename: bundle,
  cachedData,
});
if (!cachedData) process.on("exit", () => fs.writeFileSync(cache, script.createCachedData()));
script.runInThisContext()(require);
