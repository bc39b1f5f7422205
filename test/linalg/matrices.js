// Matrices for the tests: `{ rows, columns, re, im }` with plain arrays, and `im` absent when real.
import { readFileSync } from "node:fs";
import { expect } from "vitest";

export const expected = JSON.parse(readFileSync(new URL("../expected/linalg.json", import.meta.url), "utf8"));

/** Numbers between −1 and 1 from the Lehmer generator, the same as in scripts/expected/linalg.py. */
export function uniform(count, seed) {
  return Array.from({ length: count }, () => (seed = (seed * 48271) % 2147483647) / 2 ** 30 - 1);
}

export function random({ rows, columns, complex, count = rows * columns }) {
  return { rows, columns, re: uniform(count, 1), im: complex ? uniform(count, 2) : undefined };
}

export function fromRows(re, im) {
  return { rows: re.length, columns: re[0].length, re: re.flat(), im: im?.flat() };
}

export function tabulate(rows, columns, entry) {
  const re = Array.from({ length: rows * columns }, (_, at) => entry(Math.floor(at / columns), at % columns));
  return { rows, columns, re };
}

export function scaled(matrix, factor) {
  return { ...matrix, re: matrix.re.map((x) => x * factor), im: matrix.im?.map((x) => x * factor) };
}

/** A diagonal matrix between two Householder reflections, so its singular values are `values`. */
export function withValues(values, rows = values.length, columns = values.length) {
  const unit = (vector) => vector.map((x) => x / Math.hypot(...vector));
  const [u, v] = [unit(uniform(rows, 33333)), unit(uniform(columns, 77777))];
  const value = (i) => values[i] ?? 0;
  const middle = values.reduce((sum, x, i) => sum + u[i] * x * v[i], 0);
  return tabulate(
    rows,
    columns,
    (i, j) =>
      (i === j ? value(i) : 0) -
      2 * u[i] * (u[j] ?? 0) * value(j) -
      2 * value(i) * (v[i] ?? 0) * v[j] +
      4 * u[i] * middle * v[j],
  );
}

/** Copies the values into the shared memory, with NaNs after them to catch a kernel that uses what lies beyond. */
export function place({ re, im, ...rest }, arena) {
  const copy = (values) => arena.copyOfDoubles([...values, NaN, NaN]);
  return { ...rest, re: copy(re), im: im ? copy(im) : 0 };
}

/** Within `tolerance` times `size`, which is the expected value unless given. */
export function expectNear(actual, wanted, tolerance = 1e-14, size = wanted) {
  if (!Number.isFinite(wanted)) expect(actual).toBe(wanted);
  else expect(Math.abs(actual - wanted), `${actual} for ${wanted}`).toBeLessThanOrEqual(tolerance * size);
}
