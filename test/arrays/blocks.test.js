// Shapes whose lanes span blocks, in each way that an array is cut.
import { expect, test } from "vitest";
import { norm, normalize, tensor } from "../../src/index";
import { expectClose } from "../support/close.js";

const valueAt = (row, column) => ((row + column) % 2 ? 1 : -1) * (1 + (column % 5));

function matrix([rows, columns], Type) {
  const data = Type.from({ length: rows * columns }, (_, at) => valueAt(Math.floor(at / columns), at % columns));
  return tensor(data, { shape: [rows, columns] });
}

test.each([
  [[121, 6007], Float32Array],
  [[57, 11_521], Int8Array],
  [[3, 600_001], Float64Array],
  [[100_003, 7], Int16Array],
])("the columns of %j as %o", (shape, Type) => {
  const [rows, columns] = shape;
  const data = matrix(shape, Type);
  const lengths = Array.from({ length: columns }, (_, column) => Math.abs(valueAt(0, column)) * Math.sqrt(rows));
  expectClose(norm(data, { dim: 1 }).data, lengths);
  const unit = normalize(data, { method: "norm", dim: 1, dtype: "float32" }).data;
  expect(unit.findIndex((value, at) => value !== Math.fround(Math.sign(data.data[at]) / Math.sqrt(rows)))).toBe(-1);
});

test("a strip with a NaN, or with extreme values, keeps its norms", () => {
  const data = matrix([100, 6000], Float64Array);
  data.data[0] = NaN;
  for (let row = 0; row < 100; row++) data.data[row * 6000 + 5999] = 1e-200;
  const norms = norm(data, { dim: 1, omitNan: true }).data;
  expectClose([norms[0], norms[1], norms[5999]], [Math.sqrt(99), 20, 1e-199]);
});

test("each value that overflows float32 is counted, and Inf is not", () => {
  const warnings = [];
  const data = Array.from({ length: 21 }, (_, at) => (at % 4 ? at : at ? -1e39 : Infinity));
  normalize(data, { scale: 1, dtype: "float32", onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual([expect.stringMatching(/^5 values became Inf/)]);
});
