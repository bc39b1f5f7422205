// Each table is a template with holes for its numbers. Filled with the results, it must be the output, byte for byte.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { main } from "../../src/commands/main";
import { run } from "../support/cli.js";
import { latin1, utf16be, utf16le } from "./read-table.js";
import { bareCells, delimiters, lineEnds, quotedCells } from "./tables.js";

const SEED = 1252;
const ENCODINGS = {
  utf8: (text) => Buffer.from(text),
  marked: (text) => Buffer.from(`\ufeff${text}`),
  latin1,
  utf16le: (text) => utf16le(`\ufeff${text}`),
  utf16be: (text) => utf16be(`\ufeff${text}`),
};

const folder = mkdtempSync(join(tmpdir(), "normkit-test-"));
afterAll(() => rmSync(folder, { recursive: true }));

const numbers = fc.record({
  value: fc.integer({ min: -4000, max: 4000 }).map((halves) => halves / 2),
  around: fc.constantFrom(["", ""], ['"', '"'], [" ", "  "], [' " ', '" ']),
});
const numericCells = fc.oneof(numbers, numbers, fc.constantFrom("", "NA", '""', " null", "-", '"n/a"'));
const textCells = fc.oneof(
  bareCells.map((text) => `t${text}`),
  quotedCells.map((text) => `"t${text.slice(1)}`),
);
const rows = fc.record({
  cells: fc.tuple(textCells, numericCells, textCells, numericCells),
  end: fc.array(lineEnds, { minLength: 1, maxLength: 2 }).map((ends) => ends.join("")),
});
const tables = fc.record({
  encoding: fc.constantFrom(...Object.keys(ENCODINGS)),
  delimiter: delimiters,
  mark: fc.constantFrom(".", ","),
  top: fc.constantFrom("", "Caf\xe9 report\r\n\r\n", "# a, b; c\n", "\n"),
  trailing: fc.boolean(),
  ended: fc.boolean(),
  rows: fc.array(rows, { maxLength: 20, size: "max" }),
});

/** The table with its numbers divided by `scale`, in their places or appended. */
function render({ encoding, delimiter, mark, top, trailing, ended, rows }, scale, append = false) {
  const digits = (value) => String(value).replace(".", delimiter === "," ? "." : mark);
  const spell = (cell, divisor) => (typeof cell === "string" ? cell : cell.around.join(digits(cell.value / divisor)));
  const line = (cells, added) => [...cells, ...(append ? added : []), ...(trailing ? [""] : [])].join(delimiter);
  const bare = (cell) => (typeof cell === "string" ? cell : { ...cell, around: ["", ""] });
  const half = { value: 0.5, around: ["", ""] };
  const body = [{ cells: ["a", half, "b", half], end: "\n" }, ...rows].map(({ cells, end }) => {
    const own = cells.map((cell) => spell(cell, append ? 1 : scale));
    return (
      line(
        own,
        [cells[1], cells[3]].map((cell) => spell(bare(cell), scale)),
      ) + end
    );
  });
  const text = `${top}${line(['"n\xe4me"', "x", " note", '"y"'], ["x_normalized", "y_normalized"])}\n${body.join("")}`;
  return ENCODINGS[encoding](ended ? text : text.replace(/[\r\n]+$/, ""));
}

test("bytes outside the normalized cells never change", async () => {
  const [input, output] = [join(folder, "in"), join(folder, "out")];
  const property = fc.asyncProperty(tables, fc.boolean(), async (table, append) => {
    writeFileSync(input, render(table, 1));
    const flags = ["-m", "scale", "-t", "4", "--threads", "1", "-q", ...(append ? ["--append"] : [])];
    expect(await main(["normalize", input, "-o", output, ...flags])).toBe(0);
    expect(readFileSync(output, "latin1")).toBe(render(table, 4, append).toString("latin1"));
  });
  await fc.assert(property, { seed: SEED, numRuns: 400 });
});

test("nor do they across many blocks, from a pipe", () => {
  const many = fc.sample(rows, { seed: SEED, numRuns: 997 });
  const table = { delimiter: ";", mark: ",", top: "", ended: true, rows: Array(60).fill(many).flat() };
  for (const encoding of ["latin1", "utf16le"]) {
    const { stdout } = run("normalize -m scale -t 4", { stdin: render({ ...table, encoding }, 1) });
    expect(stdout.equals(render({ ...table, encoding }, 4))).toBe(true);
  }
});
