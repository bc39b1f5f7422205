// Loops over one or two real vectors. Odd lengths are peeled at the front, so that the shrinking rows of a
// factorization, which all end in the same place, keep their alignment.

/** Matrices are scaled so that their largest entry is near 2^450: sums of squares fit, and small entries have room. */
const SCALED_EXPONENT = 450;
const LARGEST_SHIFT = 1000;
const EXPONENT_BIAS = 1023;
const FRACTION_BITS = 52;
/** Longer sums are halved, so that rounding errors grow with the logarithm of the length. */
const PAIRWISE_LENGTH: usize = 512;

/** Squares below this are close to the subnormal numbers, which are inexact and slow. */
export const TINY_SQUARE: f64 = 1e-250;
/** 2^600, which brings numbers with tiny squares back into range. */
export const RESCUE: f64 = 4.149515568880993e180;

export function low(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0);
}

export function high(pair: v128): f64 {
  return f64x2.extract_lane(pair, 1);
}

export function total(pair: v128): f64 {
  return low(pair) + high(pair);
}

export function pairOf(first: f64, second: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(first), 1, second);
}

/** sum + a × b */
export function plusProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** sum − a × b */
export function minusProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.sub(sum, f64x2.mul(a, b));
}

/** √(a² + b²) without underflow, for numbers whose squares don't overflow. */
export function length2(a: f64, b: f64): f64 {
  const square = a * a + b * b;
  if (square > TINY_SQUARE) return sqrt(square);
  a *= RESCUE;
  b *= RESCUE;
  return sqrt(a * a + b * b) / RESCUE;
}

export function largestMagnitude(x: usize, count: usize): f64 {
  let largest = count & 1 ? f64x2.abs(v128.load64_zero(x)) : f64x2.splat(0);
  for (let at = (count & 1) << 3; at < count << 3; at += 16) {
    largest = f64x2.pmax(largest, f64x2.abs(v128.load(x + at)));
  }
  return max(low(largest), high(largest));
}

/** The power of two that scales a matrix with this largest magnitude. */
export function scaleFor(largest: f64): f64 {
  const exponent = i32(reinterpret<u64>(largest) >> FRACTION_BITS) - EXPONENT_BIAS;
  return reinterpret<f64>(u64(min(SCALED_EXPONENT - exponent, LARGEST_SHIFT) + EXPONENT_BIAS) << FRACTION_BITS);
}

export function scaleBy(x: usize, count: usize, factor: f64): void {
  const factors = f64x2.splat(factor);
  if (count & 1) store<f64>(x, load<f64>(x) * factor);
  for (let at = (count & 1) << 3; at < count << 3; at += 16) {
    v128.store(x + at, f64x2.mul(v128.load(x + at), factors));
  }
}

/** out ← x / divisor */
export function divideBy(out: usize, x: usize, count: usize, divisor: f64): void {
  const divisors = f64x2.splat(divisor);
  if (count & 1) store<f64>(out, load<f64>(x) / divisor);
  for (let at = (count & 1) << 3; at < count << 3; at += 16) {
    v128.store(out + at, f64x2.div(v128.load(x + at), divisors));
  }
}

export function clear(x: usize, count: usize): void {
  for (let at: usize = 0; at < count << 3; at += 8) store<f64>(x + at, 0);
}

export function dot(x: usize, y: usize, count: usize): f64 {
  let sum = pairOf(count & 1 ? load<f64>(x) * load<f64>(y) : 0, 0);
  for (let at = (count & 1) << 3; at < count << 3; at += 16) {
    sum = plusProduct(sum, v128.load(x + at), v128.load(y + at));
  }
  return total(sum);
}

export function pairwiseDot(x: usize, y: usize, count: usize): f64 {
  if (count <= PAIRWISE_LENGTH) return dot(x, y, count);
  const half = count >> 1;
  return pairwiseDot(x, y, half) + pairwiseDot(x + (half << 3), y + (half << 3), count - half);
}

export function sumOfSquares(x: usize, count: usize): f64 {
  return pairwiseDot(x, x, count);
}

/** y ← y + factor × x */
export function addScaled(y: usize, x: usize, count: usize, factor: f64): void {
  const factors = f64x2.splat(factor);
  if (count & 1) store<f64>(y, load<f64>(y) + factor * load<f64>(x));
  for (let at = (count & 1) << 3; at < count << 3; at += 16) {
    v128.store(y + at, plusProduct(v128.load(y + at), factors, v128.load(x + at)));
  }
}
