import { expect, test } from "vitest";
import * as z from "zod";
import { verifyTranscript } from "../../server/index.ts";
import { EXAMPLES, problemOfExample } from "../kinds/examples.ts";
import { announcing, revealFor, testServer } from "../support/server.ts";
import { workbook } from "../tables/support.ts";

const site = await testServer();
const PREVIEWS = "api/v1/previews";
const { schemas } = (await site.json("api/v1/openapi.json")).components;

async function preview(request, status = 200) {
  const response = await site.official(PREVIEWS, request);
  const body = await response.json();
  expect(response.status, JSON.stringify(body)).toBe(status);
  return body;
}

test.each(["apportionment", "ranking", "placement"])(
  "a sheet and its options give the same %s as the command",
  async (kind) => {
    const { sheet, options } = EXAMPLES[kind];
    const reply = await preview({ file: { text: sheet }, rules: options });
    z.fromJSONSchema({ ...schemas.Preview, additionalProperties: false }).parse(reply);
    expect(reply.problem).toEqual(await problemOfExample(kind));
  },
);

test("a workbook of names and a file of places become a sealed draw that verifies, and names nobody", async () => {
  const rows = [
    ["Surname", "Grade"],
    ["Madeup", "K"],
    ["Example", "k"],
    ["Sample", "First"],
  ];
  const request = {
    file: { base64: workbook({ Applicants: rows }).toString("base64") },
    rules: { personColumn: ["Surname"], poolColumn: "Grade" },
    tables: { places: { text: "Grade,Places\nK,1\nFirst,1\n" } },
  };
  z.fromJSONSchema(schemas.PreviewRequest).parse(request);
  const { problem, people, renumber, policy, odds } = await preview(request);
  expect(policy[0]).toContain("K (1 place); then First (1 place)");
  expect(odds.chances.map(({ chance }) => chance)).toEqual(["1/2", "1/1"]);

  const announced = await site.official("api/v1/draws", { ...announcing("school"), problem, people, renumber });
  expect(announced.status).toBe(201);
  for (const name of ["Notary", "Observer"])
    await site.post("api/v1/draws/school/reveals", revealFor(site, "school", name));
  expect((await site.official("api/v1/draws/school/result")).status).toBe(200);
  const transcript = await (await site.get("draws/school/transcript.jsonl")).text();
  expect((await verifyTranscript(transcript, { key: site.key })).draws[0].status).toBe("drawn");
  expect(transcript).not.toMatch(/Madeup|row \d|"seal":null/);
});

const file = { text: "Id,Grade\nA-1,K\nA-2,Sixth\n" };

test.each([
  [422, /Row 3, column B: "Sixth" has no places listed/, { file, rules: { places: ["K=1"] } }],
  [422, /a person's name/, { file: { text: "Id\nMade Up\n" }, rules: { places: 1 } }],
  [400, /names a file that was not sent/, { file, rules: { places: "places.csv" } }],
  [400, /does not belong: "place"/, { file, rules: { place: 1 } }],
  [400, /does not belong: "other"/, { file, tables: { other: file } }],
  [400, /either text or base64/, { file: {} }],
  [400, /is not base64/, { file: { base64: "a,b" } }],
])("%i: %s", async (status, words, request) => {
  expect((await preview(request, status)).detail).toMatch(words);
});

test("only the official may ask", async () => {
  expect((await site.post(PREVIEWS, { file, rules: { places: 1 } })).status).toBe(401);
});
