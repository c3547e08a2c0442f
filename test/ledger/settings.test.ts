import { existsSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { workplace } from "../reliability/workplace.ts";

const FLAGS = ["--name", " Riverside School ", "--url", "https://Example.org/draws", "--time-zone", "america/chicago"];
const STORED = { name: "Riverside School", url: "https://example.org/draws/", timeZone: "America/Chicago" };

test("settings are given at init, changed one at a time, used by publish and brought back by a restore", async () => {
  const place = workplace();
  await place.ok(...place.step.init(), ...FLAGS);
  expect(await place.answer("settings")).toEqual(STORED);
  expect((await place.answer("publish", place.path("site"))).url).toBe(STORED.url);

  const changed = { ...STORED, url: null, timeZone: "Europe/Kyiv" };
  expect(await place.answer("settings", "--url", "", "--time-zone", "Europe/Kyiv")).toEqual(changed);
  await place.ok("backup", place.path("backup"));
  rmSync(place.dir, { recursive: true });
  await place.ok("restore", place.path("backup"));
  expect(await place.answer("settings")).toEqual(changed);
});

test.each([
  ["--name", "Two\nlines"],
  ["--name", "é".repeat(101)],
  ["--url", "javascript:alert(1)"],
  ["--url", "https://example.org/?a"],
  ["--time-zone", "Mars/Olympus"],
  ["--time-zone", "+01:00"],
])("%s %j is refused by name, and nothing is made or changed", async (flag, value) => {
  const place = workplace();
  expect((await place.attempt(...place.step.init(), flag, value)).stderr).toContain(`${flag} must be`);
  expect(existsSync(place.dir)).toBe(false);
  await place.ok(...place.step.init(), ...FLAGS);
  expect((await place.attempt("settings", "--name", "Other", flag, value)).status).toBe(2);
  expect(await place.answer("settings")).toEqual(STORED);
});
