import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/run.ts";

const PAGES = readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md"));
const prose = (path: string) => readFileSync(path, "utf8").replace(/```[\s\S]*?```/g, "");

/** As GitHub makes them: the second heading "Placement" on a page is `placement-1`. */
function anchorsOf(path: string) {
  const headings = [...prose(path).matchAll(/^#+ (.*)$/gm)];
  const slugs = headings.map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
  return slugs.map((slug, at) => {
    const earlier = slugs.slice(0, at).filter((each) => each === slug).length;
    return earlier === 0 ? slug : `${slug}-${earlier}`;
  });
}

test.each(["README.md", "SECURITY.md", "docs/examples/README.md", ...PAGES.map((name) => `docs/${name}`)])(
  "every link in %s leads somewhere",
  (page) => {
    const path = join(ROOT, page);
    const links = [...prose(path).matchAll(/\]\((?!https:)([^)#]*)#?([^)]*)\)/g)];
    const pictures = [...prose(path).matchAll(/<img src="([^"]*)()"/g)];
    const broken = [...links, ...pictures].filter(([, file, anchor]) => {
      const target = file === "" ? path : join(dirname(path), file);
      return !existsSync(target) || (anchor !== "" && !anchorsOf(target).includes(anchor));
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  },
);

test("the README lists every page of the manual", () => {
  const readme = readFileSync(join(ROOT, "README.md"), "utf8");
  expect(PAGES.filter((name) => !readme.includes(`(docs/${name})`))).toEqual([]);
});
