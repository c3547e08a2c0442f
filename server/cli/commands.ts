import type { Command } from "commander";
import { addPreview } from "./commands/preview.ts";

/** In the order of `allot --help`. Each loads its heavy libraries only when it runs. */
export const COMMANDS: ((program: Command) => void)[] = [addPreview];
