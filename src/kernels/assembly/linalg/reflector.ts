// Householder reflectors I − τ v vᴴ. Singular values ignore phases, so τ is real even for complex data: the vector x
// goes to −phase(x₀) ‖x‖ e₀, with v = (x + phase(x₀) ‖x‖ e₀) / (|x₀| + ‖x‖) and τ = 1 + |x₀| / ‖x‖.
import { addMultiple, conjugate, innerProduct, product, scalarAt, setScalar, times } from "./complex";
import { dotFour, updateFour } from "./four-rows";
import { divideBy, high, length2, low, pairOf, RESCUE, sumOfSquares, TINY_SQUARE } from "./vectors";

export function magnitude(z: v128): f64 {
  return high(z) == 0 ? abs(low(z)) : length2(low(z), high(z));
}

/** z / |z|, or 1 for 0. */
export function phase(z: v128): v128 {
  // A subnormal magnitude has too few digits to divide by.
  if (magnitude(z) < TINY_SQUARE) z = times(z, RESCUE);
  const size = magnitude(z);
  return size == 0 ? pairOf(1, 0) : f64x2.div(z, f64x2.splat(size));
}

/** The pair (‖x‖, τ), from x₀ and the sum of the other squares. τ is 0 when there is nothing to remove. */
export function normAndTau(head: v128, tailSquares: f64): v128 {
  const size = magnitude(head);
  if (tailSquares < TINY_SQUARE) return pairOf(size, 0);
  const norm = sqrt(size * size + tailSquares);
  return pairOf(norm, 1 + size / norm);
}

/** Returns (‖x‖, τ), and writes v, which may take the place of x. When τ is 0, v is left as it was. */
export function makeReflector(x: usize, xPlane: usize, v: usize, vPlane: usize, count: usize): v128 {
  const head = scalarAt(x, xPlane);
  const tailSquares = sumOfSquares(x + 8, count - 1) + (xPlane ? sumOfSquares(x + xPlane + 8, count - 1) : 0);
  const result = normAndTau(head, tailSquares);
  if (high(result) == 0) return result;
  const divisor = magnitude(head) + low(result);
  divideBy(v, x, count, divisor);
  if (xPlane) divideBy(v + vPlane, x + xPlane, count, divisor);
  setScalar(v, vPlane, phase(head));
  return result;
}

/** The first term of the product may dwarf the others, so it is added last. */
export function reflect(row: usize, plane: usize, v: usize, vPlane: usize, count: usize, tau: f64): void {
  const head = product(scalarAt(row, plane), conjugate(scalarAt(v, vPlane)));
  const sum = f64x2.add(innerProduct(row + 8, plane, v + 8, vPlane, count - 1), head);
  addMultiple(row, plane, v, vPlane, count, times(sum, -tau));
}

/** The same for four real rows. */
export function reflectFour(row: usize, stride: usize, v: usize, count: usize, tau: f64, scalars: usize): void {
  dotFour(row + 8, stride, count - 1, v + 8, scalars);
  for (let i: usize = 0; i < 4; i++) {
    store<f64>(scalars + (i << 3), tau * (load<f64>(scalars + (i << 3)) + load<f64>(row + i * stride) * load<f64>(v)));
  }
  updateFour(row, stride, count, scalars, v);
}
