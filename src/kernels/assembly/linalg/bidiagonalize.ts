// Golub-Kahan Householder bidiagonalization, fused so that each step passes over the matrix once. While a row is in
// the cache it takes the left reflector, then the right one, and then adds its share to the product cᴴA, where c is
// the next column to be removed. That product gives the next left reflector without another pass.
//
// The work area has three vectors as long as a row, then their imaginary parts if any:
//   sums  cᴴA over the rows below the diagonal
//   y     the left reflector subtracts cᵢ × y from row i
//   v     the right reflector
import { addMultiple, conjugate, scalarAt, times } from "./complex";
import { updateAndAddFour, updateAndDotFour } from "./four-rows";
import { magnitude, makeReflector, normAndTau, phase, reflect } from "./reflector";
import { clear, divideBy, high, low, scaleBy } from "./vectors";

const WORK_VECTORS: usize = 3;

function clearVector(x: usize, plane: usize, count: usize): void {
  clear(x, count);
  if (plane) clear(x + plane, count);
}

function addToSums(sums: usize, workPlane: usize, row: usize, plane: usize, count: usize): void {
  addMultiple(sums, workPlane, row, plane, count, conjugate(scalarAt(row, plane)));
}

/** Prepares the work area for step 0. */
export function startBidiagonal(matrix: usize, plane: usize, rows: usize, columns: usize, work: usize): void {
  const stride = columns << 3;
  const workPlane = plane ? WORK_VECTORS * stride : 0;
  clearVector(work, workPlane, WORK_VECTORS * columns);
  for (let row: usize = 1; row < rows; row++) addToSums(work, workPlane, matrix + row * stride, plane, columns);
}

/** Reflects the top row from the left, and turns the sums into y. The vectors start right of the diagonal. */
function reflectTopRow(top: usize, plane: usize, sums: usize, y: usize, workPlane: usize, count: usize): f64 {
  const head = scalarAt(top - 8, plane);
  const reflector = normAndTau(head, load<f64>(sums - 8));
  const tau = high(reflector);
  if (tau == 0) {
    clearVector(y, workPlane, count);
    return low(reflector);
  }
  const divisor = magnitude(head) + low(reflector);
  const headPhase = phase(head);
  divideBy(y, sums, count, divisor);
  if (plane) divideBy(y + workPlane, sums + workPlane, count, divisor);
  addMultiple(y, workPlane, top, plane, count, conjugate(headPhase));
  addMultiple(top, plane, y, workPlane, count, times(headPhase, -tau));
  // τ / divisor = 1 / ‖c‖
  divideBy(y, y, count, low(reflector));
  if (plane) divideBy(y + workPlane, y + workPlane, count, low(reflector));
  return low(reflector);
}

/** Finds the magnitudes of element `step` of the diagonal and of the superdiagonal, and updates the rows below. */
export function bidiagonalStep(
  matrix: usize,
  plane: usize,
  rows: usize,
  columns: usize,
  step: usize,
  work: usize,
  scalars: usize,
  diagonal: usize,
  superdiagonal: usize,
): void {
  const stride = columns << 3;
  const workPlane = plane ? WORK_VECTORS * stride : 0;
  const count = columns - step - 1;
  const top = matrix + step * stride + ((step + 1) << 3);
  const sums = work + ((step + 1) << 3);
  const y = sums + stride;
  const v = y + stride;

  store<f64>(diagonal + (step << 3), reflectTopRow(top, plane, sums, y, workPlane, count));
  if (count == 0) return;
  const reflector = makeReflector(top, plane, v, workPlane, count);
  const tau = high(reflector);
  store<f64>(superdiagonal + (step << 3), low(reflector));

  clearVector(sums, workPlane, count);
  const below = rows - step - 1;
  for (let done: usize = 0; done < below;) {
    const row = top + (done + 1) * stride;
    // The first row holds the next diagonal element, and stays out of the sums.
    if (!plane && done > 0 && done + 4 <= below) {
      for (let i: usize = 0; i < 4; i++) store<f64>(scalars + (i << 3), load<f64>(row + i * stride - 8));
      updateAndDotFour(row, stride, count, scalars, y, v);
      scaleBy(scalars, 4, tau);
      updateAndAddFour(row, stride, count, scalars, v, sums);
      done += 4;
    } else {
      addMultiple(row, plane, y, workPlane, count, f64x2.neg(scalarAt(row - 8, plane)));
      reflect(row, plane, v, workPlane, count, tau);
      if (done > 0) addToSums(sums, workPlane, row, plane, count);
      done++;
    }
  }
}
