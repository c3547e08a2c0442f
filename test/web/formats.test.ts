import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { tilesToPublish } from "../../server/ledger/tiles.ts";
import { publish } from "../../server/web/publish/publish.ts";
import { tilePaths } from "../../shared/log/tiles.ts";
import { scratch } from "../support/run.ts";
import { testServer } from "../support/server.ts";

const site = await testServer();
await site.wholeDraw("d");

/** Unlike `fetch`, this neither asks for gzip nor undoes it. */
async function raw(path: string, headers = {}) {
  const [response] = await once(get(new URL(path, site.url), { headers, agent: false }), "response");
  return { status: response.statusCode, headers: response.headers, body: await buffer(response) };
}

test("the tiles of every size that was signed are served and published alike", async () => {
  const folder = scratch();
  publish({ ledger: site.ledger, now: site.clock.time, baseUrl: site.url }, folder);
  for (const path of [1, 2, 3, 4].flatMap((size) => [...tilePaths(size)])) {
    expect(readFileSync(join(folder, path)), path).toEqual((await raw(path)).body);
  }
  expect([existsSync(join(folder, "tile/0/000.p/5")), (await raw("tile/0/000.p/5")).status]).toEqual([false, 404]);
});

test.each([255, 256, 257, 770])("a site of %i entries has each earlier size's tile, or the full one", (size) => {
  const published = new Set(tilesToPublish(size));
  const needed = new Set(Array.from({ length: size }, (_, earlier) => [...tilePaths(earlier + 1)]).flat());
  const fullOf = (path: string) => path.replace(/\.p.*/, "");
  expect(published).toEqual(new Set([...needed].map((path) => (needed.has(fullOf(path)) ? fullOf(path) : path))));
});

test.each(["tile/entries/000.p/4", "draws/d/", "verify.html"])(
  "%s is compressed for a reader who asks",
  async (path) => {
    const [plain, packed] = [await raw(path), await raw(path, { "accept-encoding": "br, gzip" })];
    expect(gunzipSync(packed.body).equals(plain.body)).toBe(true);
    expect(packed.headers).toMatchObject({
      "content-encoding": "gzip",
      vary: "Accept-Encoding",
      etag: `W/${plain.headers.etag}`,
    });
    expect([plain.headers["content-encoding"], plain.headers.vary]).toEqual([undefined, "Accept-Encoding"]);
    expect((await raw(path, { "accept-encoding": "gzip;q=0" })).body.equals(plain.body)).toBe(true);
    expect((await raw(path, { "accept-encoding": "gzip", "if-none-match": packed.headers.etag })).status).toBe(304);
  },
);
