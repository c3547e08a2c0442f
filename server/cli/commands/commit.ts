import { rmSync } from "node:fs";
import type { Command } from "commander";
import { cardOf, newSecretFile } from "../../../shared/beacon/contributor.ts";
import { canonicalJson } from "../../../shared/record/json.ts";
import { writeWhole } from "../../../verifier/files/write.ts";
import { print, shellWord } from "../../../verifier/terminal/terminal.ts";
import { defineCommand, LAUNCHER, next } from "../command.ts";

interface Options {
  readonly name: string;
  readonly out: string;
  readonly card?: string;
}

export function addCommit(program: Command): void {
  defineCommand(
    program,
    "commit",
    "for a contributor: make a secret, and the card that commits to it",
    'allot commit --name "League of Voters" --out league.secret --card league.card.json',
  )
    .requiredOption("--name <name>", "your name, as the public record will show it")
    .requiredOption("--out <file>", "where to keep the secret; never overwritten")
    .option("--card <file>", "save the card in a file, as well as printing it")
    .action(({ name, out, card: cardPath }: Options) => {
      const secret = newSecretFile(name);
      const card = canonicalJson(cardOf(secret));
      writeWhole(out, `${canonicalJson(secret)}\n`, { mode: 0o600, exclusive: true });
      try {
        if (cardPath !== undefined) writeWhole(cardPath, `${card}\n`, { exclusive: true });
      } catch (error) {
        rmSync(out); // Nobody has seen its card, so the same command can simply be run again.
        throw error;
      }
      print(card);
      next(
        `send this card to the official, and show ${out} to nobody. It serves one draw.`,
        `When the draw is announced: ${LAUNCHER}allot reveal ${shellWord(out)} TRANSCRIPT --key KEY`,
      );
    });
}
