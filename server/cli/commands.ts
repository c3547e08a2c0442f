import type { Command } from "commander";

/** In the order of `allot --help`. Each loads its heavy libraries only when it runs. */
export const COMMANDS: ((program: Command) => void)[] = [];
