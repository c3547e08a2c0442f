import type { Command } from "commander";
import { addAccept } from "./commands/accept.ts";
import { addAnalyze } from "./commands/analyze/index.ts";
import { addAnnounce } from "./commands/announce.ts";
import { addBackup } from "./commands/backup.ts";
import { addCancel } from "./commands/cancel.ts";
import { addCheck } from "./commands/check.ts";
import { addCommit } from "./commands/commit.ts";
import { addCorrect } from "./commands/correct.ts";
import { addDemo } from "./commands/demo.ts";
import { addDraw } from "./commands/draw.ts";
import { addExport } from "./commands/export.ts";
import { addForget } from "./commands/forget.ts";
import { addInit, addKey, addToken } from "./commands/init.ts";
import { addPreview } from "./commands/preview.ts";
import { addPublish } from "./commands/publish.ts";
import { addReceipts } from "./commands/receipts.ts";
import { addRestore } from "./commands/restore.ts";
import { addReveal } from "./commands/reveal.ts";
import { addServe } from "./commands/serve.ts";
import { addSettings } from "./commands/settings.ts";
import { addSiteCommands } from "./commands/site.ts";
import { addStatus } from "./commands/status.ts";
import { addWitnessCommands } from "./commands/witness.ts";

/** Under their headings in `allot --help`. Each loads its heavy libraries only when it runs. */
export const COMMANDS: Record<string, ((program: Command) => void)[]> = {
  "To begin:": [addDemo, addInit, addSettings, addKey, addToken],
  "To try a spreadsheet:": [addPreview, addAnalyze],
  "To run a draw:": [addAnnounce, addReceipts, addCorrect, addAccept, addDraw, addCancel, addStatus],
  "For a contributor:": [addCommit, addReveal],
  "To publish:": [addServe, addPublish, addExport],
  "To look after the ledger:": [addBackup, addRestore, addCheck, addWitnessCommands, addSiteCommands, addForget],
};
