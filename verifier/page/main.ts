import { startPage } from "./page.ts";
import { startWorker } from "./worker/main.ts";

// verify.html holds one script. It runs the page, and the page runs a copy of it as the worker that does the checking.
if (typeof document === "undefined") startWorker();
else startPage();
