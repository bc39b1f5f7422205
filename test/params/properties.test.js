import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { fit, normalize, tensor } from "../../src/index";
import { expectClose } from "../support/close.js";

const MERGEABLE = [
  {},
  { ddof: 0 },
  { method: "norm" },
  { method: "norm", methodType: 3, bias: 0.5 },
  { method: "norm", methodType: "inf" },
  { method: "squared-norm" },
  { method: "clip-norm", methodType: 20 },
  { method: "scale", methodType: "first" },
  { method: "scale", methodType: "rms" },
  { method: "center" },
  { method: "range", methodType: [-1, 3] },
  { center: "mean", scale: 4 },
];
const OTHERS = [
  { methodType: "robust" },
  { method: "medianiqr" },
  { method: "scale", methodType: "mad" },
  { method: "quantile" },
  { method: "quantile", methodType: "normal" },
  { method: "power" },
  { method: "power", methodType: "box-cox" },
];

const ROWS = 12;
/** Distinct values that aren't 0, so that every scale can be undone, and one gap. */
function tables({ methodType }) {
  const values = fc.integer({ min: methodType === "box-cox" ? 0 : -999, max: 999 }).map((value) => value / 8 + 0.01);
  return fc
    .uniqueArray(values, { minLength: 3 * ROWS, maxLength: 3 * ROWS })
    .map((flat) => tensor(flat.with(7, NaN), { shape: [ROWS, 3] }));
}
const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 6, numRuns: 25 });
const saved = (data, options) => JSON.parse(JSON.stringify(fit(data, options)));
const rowsOf = ({ data }, from, to) => tensor(data.slice(3 * from, 3 * to), { shape: [to - from, 3] });

describe.each([...MERGEABLE, ...OTHERS])("%j", (options) => {
  test("inverse undoes apply", () => {
    holds(tables(options), (table) => {
      const params = saved(table, options);
      const back = normalize(normalize(table, { params }), { params, inverse: true });
      expectClose(back.data, table.data, { rtol: 1e-8, atol: 1e-8 });
    });
  });

  test("a fit gives its own data the bits of the one-step run", () => {
    holds(tables(options), fc.constantFrom("float64", "float32"), fc.constantFrom(1, "all"), (table, dtype, dim) => {
      const params = saved(table, { ...options, dim });
      expect(normalize(table, { params, dtype })).toEqual(normalize(table, { ...options, dim, dtype }));
    });
  });
});

test.each(MERGEABLE)("the fits of shards merge into the fit of the whole: %j", (options) => {
  const cut = fc.integer({ min: 0, max: ROWS });
  holds(tables(options), cut, cut, (table, a, b) => {
    const ends = [0, Math.min(a, b), Math.max(a, b), ROWS];
    const params = ends.slice(1).map((end, shard) => saved(rowsOf(table, ends[shard], end), { ...options, dim: 1 }));
    expectClose(normalize(table, { params }).data, normalize(table, options).data, { atol: 1e-12 });
  });
});

test.each(OTHERS)("fits of %j refuse to merge", (options) => {
  const params = [fit([1, 2, 4], options), fit([3, 5, 9], options)];
  expect(() => normalize([1], { params })).toThrow(/can't merge/);
});
