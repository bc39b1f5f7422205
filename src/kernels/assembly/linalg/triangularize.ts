// Householder QR of a tall matrix, one block of rows at a time: each block is folded into the triangle R.
// A block is stored by columns, and each column has a spare element in front, for its entry in a row of R.
import { scalarAt, setScalar, times } from "./complex";
import { makeReflector, phase, reflect, reflectFour } from "./reflector";
import { high, low } from "./vectors";

/** Copies `height` rows of one plane into a block. The steps between rows and between columns are in bytes. */
export function copyBlock(
  block: usize,
  height: usize,
  width: usize,
  source: usize,
  rowStep: usize,
  columnStep: usize,
): void {
  for (let column: usize = 0; column < width; column++) {
    let from = source + column * columnStep;
    const start = block + ((column * (height + 1) + 1) << 3);
    for (let to = start; to < start + (height << 3); to += 8) {
      store<f64>(to, load<f64>(from));
      from += rowStep;
    }
  }
}

/** Removes one column of the block by a reflection with the same row of R. `plane` serves both block and triangle. */
export function foldColumn(
  triangle: usize,
  block: usize,
  plane: usize,
  height: usize,
  width: usize,
  column: usize,
  scalars: usize,
): void {
  const count = height + 1;
  const stride = count << 3;
  const entries = triangle + ((column * width) << 3);
  for (let k = column; k < width; k++) setScalar(block + k * stride, plane, scalarAt(entries + (k << 3), plane));

  const v = block + column * stride;
  const headPhase = phase(scalarAt(v, plane));
  const reflector = makeReflector(v, plane, v, plane, count);
  const tau = high(reflector);
  if (tau == 0) return;
  let next = column + 1;
  for (; !plane && next + 4 <= width; next += 4) reflectFour(block + next * stride, stride, v, count, tau, scalars);
  for (; next < width; next++) reflect(block + next * stride, plane, v, plane, count, tau);

  setScalar(v, plane, times(headPhase, -low(reflector)));
  for (let k = column; k < width; k++) setScalar(entries + (k << 3), plane, scalarAt(block + k * stride, plane));
}
