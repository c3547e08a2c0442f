import { expect, test } from "vitest";
import { lettersHtml } from "../../../server/receipts/letters.tsx";
import { receiptsOf } from "../../../server/receipts/receipts.ts";
import { sealed } from "../../../server/receipts/seal.ts";
import { testLedger } from "../../support/ledger.ts";
import { read, sheet } from "./support.ts";

test("each volunteer's letter gives the chance that was previewed for them, and later their result", async () => {
  const people = sheet(
    "Name,Area",
    "Made-up one,Town",
    "Made-up two,Country",
    "Made-up three,Town",
    "Made-up four,Isle",
  );
  const quotas = sheet("category,value,min,max", "Area,Town,1,1", "Area,Country,1,1", "Area,Isle,0,0");
  const options = { panel: 2, personColumn: ["Name"] };
  const request = sealed(await read(people, options, { quotas }), options);
  const desk = testLedger();
  await desk.announce("open", request);
  await desk.wholeDraw("drawn", request);
  const letters = (id: string) =>
    [...lettersHtml(desk.context, receiptsOf(desk.ledger, id, "https://draws.example.org/"))]
      .join("")
      .split("<article>")
      .slice(1);

  expect(letters("open").map((letter) => /chance of a seat is [\d%]+|cannot be selected/.exec(letter)[0])).toEqual([
    "chance of a seat is 50%",
    "chance of a seat is 100%",
    "chance of a seat is 50%",
    "cannot be selected",
  ]);
  expect(letters("drawn")[1]).toMatch(/Made-up two.*was selected for the panel/s);
  expect(letters("drawn")[3]).toMatch(/Made-up four.*was not selected.*had no chance/s);
  expect(desk.transcript("drawn")).not.toContain("Made-up");
});
