import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { allotVerify, scratch } from "../support/run.ts";
import { VECTORS, vectorPath } from "../support/vectors.ts";
import { codesIn, field, openPage, press, status, verdict } from "./drive.ts";

const folder = scratch();
function saved(name: string, content: string) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

test("on every vector, the page gives the command's verdict, first line and warnings", async () => {
  const page = await openPage();
  await page.getByText("More options").click();
  const tones = new Set();

  for (const { file, key, announcement, contributors, witnesses, pin, notice, heldSince, exit } of VECTORS) {
    const cards = contributors.map((card, index) => saved(`${file}.${index}.card`, JSON.stringify(card)));
    const pins = pin ? [saved(`${file}.pin`, pin)] : [];
    const options = {
      key: key ?? [],
      announcement: announcement ?? [],
      contributor: cards,
      witness: witnesses,
      pin: pins,
      notice: notice ?? [],
      "held-since": heldSince ?? [],
    };
    const args = Object.entries(options).flatMap(([name, values]) =>
      [values].flat().map((each) => `--${name}=${each}`),
    );
    const running = allotVerify([vectorPath(file), ...args]);

    await page.locator("#more").evaluate((details) => details.setAttribute("open", ""));
    await press(page, "Start again");
    await field(page, "Held since").fill(heldSince ?? "");
    await field(page, "Ledger key").fill(key ?? "");
    await field(page, "Announcement's hash").fill(announcement ?? "");
    await field(page, "Contributors' cards").setInputFiles(cards);
    await field(page, "Witness keys").fill(witnesses.join("\n"));
    await field(page, "Pins").setInputFiles(pins);
    await field(page, "Link").fill(notice ?? "");
    await field(page, "Transcript").setInputFiles(vectorPath(file));
    const shown = await verdict(page);
    const [warnings, unchecked] = [await codesIn(page, "Warnings"), await codesIn(page, "Checklist")];

    const command = await running;
    const [line, ...rest] = command.stdout.split("\n");
    const codes = rest.flatMap((each) => /^- .* \[([a-z-]+)\]$/.exec(each)?.[1] ?? []);
    const tone = [warnings.length > 0 ? "warning" : "good", "bad", "plain"][exit];
    expect(command.status, file).toBe(exit);
    expect(shown, file).toEqual({ line, tone });
    expect(new Set([...warnings, ...unchecked]), file).toEqual(new Set(codes));
    // Only what the reader could have supplied may be left out of the warnings.
    for (const code of unchecked)
      expect(code, file).toMatch(witnesses.length > 0 ? /-unchecked$/ : /-unchecked$|^timing-unproven$/);
    tones.add(tone);
  }
  expect(tones).toEqual(new Set(["good", "warning", "bad", "plain"]));

  await page.locator("#more").evaluate((details) => details.setAttribute("open", ""));
  await press(page, "Start again");
  await status(page, /^No verdict yet/);
});
