import { readFileSync } from "node:fs";
import { decodeHeader } from "../npy.mjs";
import { isClose } from "./close.mjs";

const TYPES = {
  "<f4": { Values: Float32Array, tolerance: 1e-6 },
  "<f8": { Values: Float64Array, tolerance: 1e-9 },
};

/** Throws at the first difference between two NPY matrices, each of which may be in either order. */
export function sameMatrix(gotPath, wantPath) {
  const [got, want] = [readMatrix(gotPath), readMatrix(wantPath)];
  if (got.form !== want.form) throw new Error(`the matrix is ${got.form}, not ${want.form}`);
  for (let row = 0; row < want.rows; row++) {
    for (let column = 0; column < want.columns; column++) {
      const a = got.at(row, column);
      const b = want.at(row, column);
      if (!isClose(a, b, want.tolerance)) throw new Error(`element [${row}, ${column}] is ${a}, not ${b}`);
    }
  }
}

function readMatrix(path) {
  const bytes = readFileSync(path);
  const { descr, fortran, shape, start } = decodeHeader(bytes);
  if (!TYPES[descr]) throw new Error(`${path} holds ${descr}, not float32 or float64`);
  const { Values, tolerance } = TYPES[descr];
  const [rows, columns] = shape;
  const values = new Values(bytes.buffer, bytes.byteOffset + start, (bytes.length - start) / Values.BYTES_PER_ELEMENT);
  const at = (row, column) => values[fortran ? column * rows + row : row * columns + column];
  return { form: `${shape.join(" × ")} ${descr} with ${values.length} values`, rows, columns, tolerance, at };
}
