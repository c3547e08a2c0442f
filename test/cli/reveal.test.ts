import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { expectRefusal, workplace } from "../reliability/workplace.ts";
import { contributor, drawLines, transcript } from "../support/forge.ts";

test("a secret that is used for another announcement while the command waits is not revealed", async () => {
  const place = workplace();
  const secret = contributor("Notary");
  const path = place.file("notary.secret", JSON.stringify(secret));
  const used = JSON.stringify({ ...secret, revealedFor: "ab".repeat(32) });
  const site = createServer((_request, response) => {
    writeFileSync(path, used);
    response.end(transcript(drawLines().announced, { draw: "d" }));
  });
  await once(site.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void site.close().closeAllConnections());

  const result = await place.attempt(
    "reveal",
    path,
    `http://127.0.0.1:${site.address().port}/draws/d/transcript.jsonl`,
  );
  expectRefusal(result, /has just been revealed for another announcement/);
  expect(result.stdout).toBe("");
  expect(readFileSync(path, "utf8")).toBe(used);
});
