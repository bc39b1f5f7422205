// Vectors that may be complex. A vector is the address of its real parts and a `plane`: the distance in bytes to its
// imaginary parts, or 0 when it is real. A scalar is a v128 of its real and imaginary parts.
import { addScaled, dot, high, low, minusProduct, pairOf, plusProduct, total } from "./vectors";

export function scalarAt(x: usize, plane: usize): v128 {
  return pairOf(load<f64>(x), plane ? load<f64>(x + plane) : 0);
}

export function setScalar(x: usize, plane: usize, value: v128): void {
  store<f64>(x, low(value));
  if (plane) store<f64>(x + plane, high(value));
}

export function conjugate(z: v128): v128 {
  return pairOf(low(z), -high(z));
}

export function times(z: v128, factor: f64): v128 {
  return f64x2.mul(z, f64x2.splat(factor));
}

export function product(a: v128, b: v128): v128 {
  return pairOf(low(a) * low(b) - high(a) * high(b), low(a) * high(b) + high(a) * low(b));
}

/** Σ x × conj(y) */
export function innerProduct(x: usize, xPlane: usize, y: usize, yPlane: usize, count: usize): v128 {
  if (!xPlane) return pairOf(dot(x, y, count), 0);
  let re = f64x2.splat(0);
  let im = re;
  for (let at = (count & 1) << 3; at < count << 3; at += 16) {
    const xRe = v128.load(x + at);
    const xIm = v128.load(x + xPlane + at);
    const yRe = v128.load(y + at);
    const yIm = v128.load(y + yPlane + at);
    re = f64x2.add(re, plusProduct(f64x2.mul(xRe, yRe), xIm, yIm));
    im = f64x2.add(im, minusProduct(f64x2.mul(xIm, yRe), xRe, yIm));
  }
  const sum = pairOf(total(re), total(im));
  return count & 1 ? f64x2.add(sum, product(scalarAt(x, xPlane), conjugate(scalarAt(y, yPlane)))) : sum;
}

/** y ← y + factor × x */
export function addMultiple(y: usize, yPlane: usize, x: usize, xPlane: usize, count: usize, factor: v128): void {
  if (!xPlane) {
    addScaled(y, x, count, low(factor));
    return;
  }
  if (count & 1) setScalar(y, yPlane, f64x2.add(scalarAt(y, yPlane), product(factor, scalarAt(x, xPlane))));
  const re = f64x2.splat(low(factor));
  const im = f64x2.splat(high(factor));
  for (let at = (count & 1) << 3; at < count << 3; at += 16) {
    const xRe = v128.load(x + at);
    const xIm = v128.load(x + xPlane + at);
    v128.store(y + at, minusProduct(plusProduct(v128.load(y + at), re, xRe), im, xIm));
    v128.store(y + yPlane + at, plusProduct(plusProduct(v128.load(y + yPlane + at), re, xIm), im, xRe));
  }
}
