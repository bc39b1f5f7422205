import fc from "fast-check";
import { expect, test } from "vitest";
import { normalize, stats, tensor } from "../../src/index";
import { run } from "../support/cli.js";
import { expectClose } from "../support/close.js";
import { csvOf, numbersOf, scattered } from "../support/tables.js";

/** With one more value than a multiple of 100, each whole percentile is a value of the sorted data. */
const COUNT = 400_001;
const PERCENTS = [0, 1, 25, 50, 75, 100];
const SHAPES = {
  uniform: (index) => scattered(index) - 0.5,
  "few distinct values": (index) => Math.floor(scattered(index) * 3),
  "neighbouring floats": (index) => 1 + Math.floor(scattered(index) * 9000) * Number.EPSILON,
  "every magnitude": (index) => (index % 2 ? 1 : -1) * 2 ** (scattered(index) * 2090 - 1070),
  "a crowd and infinities": (index) => (index < 2 ? (index - 0.5) * Infinity : scattered(index) * 1e-9),
};

test.each(Object.entries(SHAPES))("quantiles of %s stay exact in 64K", (_, valueAt) => {
  const values = Float64Array.from({ length: COUNT }, (_, index) => valueAt(index));
  const sorted = values.toSorted();
  const median = sorted[(COUNT - 1) / 2];
  const fields = [...PERCENTS.map((percent) => `p${percent}`), "mad"];
  const [row] = stats(values, { stats: fields, quantileMethod: "linear", maxMemory: "64K" });
  expect(fields.map((field) => row[field])).toEqual([
    ...PERCENTS.map((percent) => sorted[((COUNT - 1) * percent) / 100]),
    values.map((value) => Math.abs(value - median)).sort()[(COUNT - 1) / 2],
  ]);
});

test("the limit on memory never changes a result", () => {
  const cell = fc.oneof(fc.integer({ min: -3, max: 3 }), fc.double({ min: -1e300, max: 1e300 }));
  const options = fc.constantFrom({ methodType: "robust" }, { method: "medianiqr" }, { method: "quantile" });
  const property = fc.property(fc.array(cell, { minLength: 5, maxLength: 40 }), options, (cells, method) => {
    const flat = Array.from({ length: 6000 }, (_, index) => cells[index % cells.length] * (1 + (index % 997)));
    const table = tensor(flat, { shape: [2000, 3] });
    expect(normalize(table, { ...method, maxMemory: "1K" })).toEqual(normalize(table, method));
  });
  fc.assert(property, { seed: 3, numRuns: 20 });
});

test("the medians of groups, from a pipe", () => {
  const stdin = csvOf(90_003, { group: (row) => `g${row % 3}`, value: (row) => row });
  const { text } = run("stats -g group -s median --max-memory 16K", { stdin });
  expectClose(numbersOf(text, 2), [[45_000], [45_001], [45_002]], { rtol: 0 });
});
