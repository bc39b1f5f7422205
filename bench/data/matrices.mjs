import { encodeHeader } from "../npy.mjs";
import { normal, uniform } from "./random.mjs";

const SEEDS = { value: 6, missing: 7 };

/** Yields an NPY file of normal values in pieces. Both orders hold the same matrix. */
export function* normalMatrix({ rows, columns, descr = "<f8", fortran = false, missingShare = 0 }) {
  yield encodeHeader({ descr, fortran, shape: [rows, columns] });
  const [lines, length] = fortran ? [columns, rows] : [rows, columns];
  for (let line = 0; line < lines; line++) {
    const values = descr === "<f4" ? new Float32Array(length) : new Float64Array(length);
    for (let i = 0; i < length; i++) {
      const position = fortran ? i * columns + line : line * columns + i;
      values[i] = uniform(SEEDS.missing, position) < missingShare ? NaN : normal(SEEDS.value, position);
    }
    yield Buffer.from(values.buffer);
  }
}
