import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { allotVerify, scratch } from "../support/run.ts";
import { VECTORS, vectorPath } from "../support/vectors.ts";
import { field, openPage, press, status } from "./drive.ts";

const folder = scratch();
function saved(name: string, content: string) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

test("on every vector, the page gives the command's verdict, first line and warnings", async () => {
  const page = await openPage();
  await page.getByText("More options").click();
  const tones = new Set();

  for (const { file, key, announcement, contributors, witnesses, pin, exit } of VECTORS) {
    const cards = contributors.map((card, index) => saved(`${file}.${index}.card`, JSON.stringify(card)));
    const pins = pin ? [saved(`${file}.pin`, pin)] : [];
    const options = {
      key: key ?? [],
      announcement: announcement ?? [],
      contributor: cards,
      witness: witnesses,
      pin: pins,
    };
    const args = Object.entries(options).flatMap(([name, values]) =>
      [values].flat().map((each) => `--${name}=${each}`),
    );
    const running = allotVerify([vectorPath(file), ...args]);

    await field(page, "Ledger key").fill(key ?? "");
    await field(page, "Announcement's hash").fill(announcement ?? "");
    await field(page, "Contributors' cards").setInputFiles(cards);
    await field(page, "Witness keys").fill(witnesses.join("\n"));
    await field(page, "Pins").setInputFiles(pins);
    await field(page, "Transcript").setInputFiles(vectorPath(file));
    const shown = { ...(await status(page)), warnings: await page.getByRole("listitem").allTextContents() };

    const command = await running;
    const [line, ...rest] = command.stdout.split("\n");
    const warnings = rest.filter((each) => each.startsWith("- ")).map((each) => each.slice(2));
    const tone = [warnings.length > 0 ? "doubt" : "good", "bad", "doubt"][exit];
    expect(command.status, file).toBe(exit);
    expect(shown, file).toEqual({ line, tone, warnings });
    tones.add(tone);
  }
  expect(tones).toEqual(new Set(["good", "doubt", "bad"]));

  await press(page, "Start again");
  await status(page, /^No verdict yet/);
});
