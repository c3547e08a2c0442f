// Builds verify.html: the verifier, its page and its licences in one file. The bytes depend on the sources and the
// lockfile alone, so that anybody can build it again and compare.
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

const allowed = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

/** `root` is the project's folder, with the licences already in verifier/dist. */
export async function buildPage(root) {
  const read = (path) => readFileSync(join(root, path), "utf8").replace(/\r\n?/g, "\n");
  const { outputFiles } = await build({
    absWorkingDir: root,
    entryPoints: ["verifier/page/main.ts"],
    // The bundle names each source in a comment. Through a link, that name would tell where the folder really is.
    preserveSymlinks: true,
    bundle: true,
    format: "iife",
    target: "es2022",
    charset: "utf8",
    write: false,
  });
  const script = `\n${outputFiles[0].text}`;
  const style = `\n${read("verifier/page/page.css")}`;
  const licences = `${read("verifier/dist/LICENSE")}\n\n${read("verifier/dist/THIRD-PARTY-LICENSES")}`;
  if (/<\/?script|<\/style|<!--|-->/i.test(script + style + licences)) {
    throw new Error("The page's script, style or licences hold markup that would end their element early.");
  }

  const policy = [
    "default-src 'none'",
    `script-src ${allowed(script)}`,
    `style-src ${allowed(style)}`,
    "worker-src blob:",
    "connect-src 'self'",
    "img-src data:",
    "base-uri 'none'",
    "form-action 'none'",
  ];
  const parts = {
    policy: `<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">`,
    style: `<style>${style}</style>`,
    script: `<script id="program">${script}</script>`,
    licences: `<!--\n${licences}-->`,
  };
  const page = read("verifier/page/page.html").replace(/<!-- (\w+) -->/g, (_, name) => parts[name]);
  writeFileSync(join(root, "verifier/dist/verify.html"), page);
}
