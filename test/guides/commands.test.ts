import { expect, test } from "vitest";
import { buildProgram } from "../../server/cli/program.ts";
import { allOptions } from "../../server/kinds/options.ts";
import { flagOf } from "../../server/phrase.ts";
import { HELP } from "../../verifier/cli/arguments.ts";
import { OPTIONS } from "../../verifier/cli/check.ts";
import { HELP as WATCH_HELP, OPTIONS as WATCH_OPTIONS } from "../../verifier/cli/watch.ts";

/** docs/commands.md is made from the commands' own help. */

const PROBLEM_FLAGS = new Set([...Object.keys(allOptions()).map(flagOf), "--rules"]);

const escaped = (text: string) => text.replace(/[|<*_]/g, "\\$&");
const code = (text: string) => `\`${text.replaceAll("|", "\\|")}\``;
const sentence = (text: string) => `${escaped(text[0].toUpperCase() + text.slice(1))}.`;
const fenced = (text: string) => `\`\`\`text\n${text.trim()}\n\`\`\``;
const table = (heading: string, rows: string[][]) =>
  rows.length === 0 ? [] : [`| ${heading} |`, "|---|---|", ...rows.map((row) => `| ${row.join(" | ")} |`)].join("\n");
const nameOf = (command) => (command.parent ? `${nameOf(command.parent)} ${command.name()}` : command.name());
const linkTo = (command) => `[\`${nameOf(command)}\`](#${nameOf(command).replaceAll(" ", "-")})`;

/** What `--help` prints below the options: the examples, and any remark. */
function closingOf(command) {
  let printed = "";
  command.configureOutput({ writeOut: (text) => (printed += text) }).outputHelp();
  return printed.slice(printed.indexOf("\nExample:"));
}

function optionRows(command) {
  const help = command.createHelp();
  const own = command.options.filter((option) => !option.hidden && !PROBLEM_FLAGS.has(option.long));
  return [
    ...help
      .visibleArguments(command)
      .map((argument) => [code(argument.name()), escaped(help.argumentDescription(argument))]),
    ...own.map((option) => [
      code(option.flags),
      `${option.mandatory ? "**Required:** " : ""}${escaped(help.optionDescription(option))}`,
    ]),
  ];
}

function sectionsOf(command, level = "##") {
  const offered = command.options.filter((option) => !option.hidden && PROBLEM_FLAGS.has(option.long));
  const which =
    offered.length === PROBLEM_FLAGS.size ? "all of them" : offered.map(({ long }) => code(long)).join(", ");
  return [
    `${level} ${nameOf(command)}`,
    code(command.createHelp().commandUsage(command)),
    sentence(command.description()),
    table("option | does", optionRows(command)),
    offered.length === 0 ? [] : `Of [the options for reading a spreadsheet](options.md), it takes ${which}.`,
    command.commands.length === 0
      ? fenced(closingOf(command))
      : command.commands.flatMap((each) => sectionsOf(each, "###")),
  ].flat();
}

test("docs/commands.md lists every command and option as its help describes it", async () => {
  const program = buildProgram();
  program.options.find((option) => option.long === "--dir").default("./allot-data"); // Whatever ALLOT_DIR says here.
  const headings = [...new Set(program.commands.map((command) => command.helpGroup()))];
  const under = (heading) => program.commands.filter((command) => command.helpGroup() === heading);
  const page = [
    "# Commands",
    `This page lists every command and option of \`allot\`, which runs draws, and of [\`allot-verify\`](#allot-verify), which
checks them. Add \`--help\` to a command to see the same in a terminal. To learn the steps in order, start with
[Running a draw from the command line](official-commands.md).`,
    table(
      "purpose | commands",
      headings.map((heading) => [heading.replace(/:$/, ""), under(heading).map(linkTo).join(", ")]),
    ),
    "## Options of every allot command",
    table("option | does", optionRows(program)),
    `Results go to standard output. Notes, errors and the next step go to standard error. The exit status is 0 for success,
1 if Allot refuses or fails, and 2 if the command line is wrong. Allot asks for confirmation only in a terminal, so a
script is never left waiting.`,
    ...program.commands.flatMap((command) => sectionsOf(command)),
    "## allot-verify",
    fenced(HELP),
    "### allot-verify watch",
    fenced(WATCH_HELP),
    `This page is made from the commands' own help. After changing that, run
\`npx vitest run --project main test/guides/commands.test.ts --update\`.`,
  ];
  await expect(`${page.join("\n\n")}\n`).toMatchFileSnapshot("../../docs/commands.md");
});

test.each([
  ["allot-verify", HELP, OPTIONS],
  ["allot-verify watch", WATCH_HELP, WATCH_OPTIONS],
])("the help of %s lists exactly the options that it takes", (_name, help, options) => {
  const listed = [...help.matchAll(/^ {2}--([a-z-]+)/gm), ...help.matchAll(/--help, --([a-z]+)/g)];
  expect(new Set(listed.map(([, name]) => name))).toEqual(new Set(Object.keys(options)));
});
