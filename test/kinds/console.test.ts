import { expect, test } from "vitest";
import { optionsOfKind } from "../../server/kinds/options.ts";
import { KIND_NAMES } from "../../server/kinds/registry.ts";
import { parseRules } from "../../server/kinds/rules.ts";
import { viewOf } from "../../verifier/kinds/registry.ts";
import { testServer } from "../support/server.ts";
import { clerkOf, fileOf } from "../web/clerk.ts";
import { EXAMPLES, problemOfExample } from "./examples.ts";

const site = await testServer();
const clerk = clerkOf(site);

test.each(KIND_NAMES)(
  "the console has a field for each option of %s, and announces what the reader reads",
  async (kind) => {
    const { sheet, options, tables = {} } = EXAMPLES[kind];
    const further = Object.entries(tables).map(([option, text]) => [`file-${option}`, fileOf(text, `${option}.csv`)]);
    const files = { "file-rules": fileOf(JSON.stringify(options), "rules.json"), ...Object.fromEntries(further) };
    const { draft, page } = await clerk.start(kind, sheet, files);

    // The others are asked for when the question arises.
    const always = Object.keys(optionsOfKind(kind)).filter(
      (name) => !/^(allowPersonalData|winners|\w+Sheet)$/.test(name),
    );
    const forms = page.html + (await clerk.get(`${draft}table`)).html;
    expect(always.filter((name) => !new RegExp(` name="(file-)?${name}"`).test(forms))).toEqual([]);

    const problem = await problemOfExample(kind);
    const review = await clerk.review(draft, { title: kind });
    for (const sentence of viewOf(problem).rules(problem)) expect(review.text).toContain(sentence);
    expect(review.text.toLowerCase()).toContain(viewOf(problem).summary(problem).toLowerCase());
    expect((await clerk.get(`${draft}check?list`)).text).toContain(viewOf(problem).entries(problem).chance(0));
    expect((await clerk.confirm(draft, review)).text).toContain("The draw is announced.");
    expect(site.ledger.draw(kind).problem()).toEqual(problem);
    expect(await (await clerk.fetched(`draws/${kind}/rules.json`)).json()).toMatchObject(parseRules(options));
  },
);
