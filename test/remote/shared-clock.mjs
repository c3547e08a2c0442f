// Loaded into every process of a test, so that minutes can pass for all of them at once.
import { readFileSync } from "node:fs";

const realNow = Date.now;
Date.now = () => realNow() + 1000 * Number(readFileSync(process.env.SECONDS_AHEAD_FILE, "utf8"));
