import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { blocksOf, examplesOf, outputsOf, ROOT } from "./examples.js";

const textOf = (page) => readFileSync(join(ROOT, page), "utf8");
const PAGES = ["README.md", ...readdirSync(join(ROOT, "docs")).map((name) => `docs/${name}`)].filter(
  (page) => page.endsWith(".md") && examplesOf(textOf(page)).length > 0,
);

/** A page can't show a missing last newline, or a carriage return. */
const asShown = (output) => output.replaceAll("\r\n", "\n").replace(/[^\n]$/, "$&\n");
const transcript = (examples) => examples.map(({ command, output }) => `$ ${command}\n${output}`).join("");

test.each(PAGES)("the examples of %s print what it shows", (page) => {
  const shown = examplesOf(textOf(page));
  const outputs = outputsOf(shown.map(({ command }) => command));
  const ran = outputs.map((output, place) => ({ ...shown[place], output: asShown(output) }));
  expect(transcript(ran)).toBe(transcript(shown));
});

test("the README's first command prints what it shows", () => {
  const [first, result] = blocksOf(textOf("README.md"));
  const [install, command] = first.body.trim().split(" && ");
  expect(install).toMatch(/^npm ci/);
  expect(outputsOf([command.replace(/^bin\/normkit\.js/, "normkit")])).toEqual([result.body]);
});

test("commands, here-documents and modules are all found and run", () => {
  const fence = "```";
  const examples = examplesOf(
    [
      `${fence}console\n$ cat <<EOF\n`,
      `3,4\nEOF\n3,4\n$ echo a \\\n  b >&2; false\na b\n$ echo $?\n1\n${fence}\n`,
      `${fence}sh\nnot run\n${fence}\n`,
      `${fence}js\nimport { norm } from "normkit";\nconsole.log(norm([3, 4]));\n${fence}\n\n${fence}text\n5\n${fence}\n`,
    ].join(""),
  );
  const expected = ["3,4\n", "a b\n", "1\n", "5\n"];
  expect(examples.map(({ output }) => output)).toEqual(expected);
  expect(outputsOf(examples.map(({ command }) => command))).toEqual(expected);
});
