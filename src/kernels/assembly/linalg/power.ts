// Two powers at a time, as 2^(order × log₂ x). The error is a few units in the last place of 1, not of the result,
// which is enough for the terms of a sum whose largest is 1.
import { plusProduct } from "./vectors";

const FRACTION_BITS = 52;
const ONE_BITS: i64 = 0x3ff0000000000000;
const ROOT_HALF_BITS: i64 = 0x3fe6a09e667f3bcd;
/** Adding 1.5 × 2^52 rounds to an integer, and leaves that integer in the low bits. */
const ROUNDER: f64 = 6755399441055744;
/** Powers below 2^−1000 are too small to count, and are held there. */
const SMALLEST_EXPONENT: f64 = -1000;

// Tables, because V8 takes several instructions to build a vector constant and one to load it.
/** 1 / (2k + 1) */
const ARTANH_SERIES = memory.data<f64>([
  1,
  1.0 / 3,
  1.0 / 5,
  1.0 / 7,
  1.0 / 9,
  1.0 / 11,
  1.0 / 13,
  1.0 / 15,
  1.0 / 17,
  1.0 / 19,
]);
/** 1 / k! */
const EXP_SERIES = memory.data<f64>([
  1,
  1,
  1.0 / 2,
  1.0 / 6,
  1.0 / 24,
  1.0 / 120,
  1.0 / 720,
  1.0 / 5040,
  1.0 / 40320,
  1.0 / 362880,
  1.0 / 3628800,
  1.0 / 39916800,
  1.0 / 479001600,
  1.0 / 6227020800,
]);

/** Two terms of a series, from term `first` on. */
function linear(series: usize, first: usize, x: v128): v128 {
  return plusProduct(v128.load64_splat(series + (first << 3)), v128.load64_splat(series + (first << 3), 8), x);
}

/** Four terms by Estrin's scheme, whose two halves don't wait for each other. */
function cubic(series: usize, first: usize, x: v128, square: v128): v128 {
  return plusProduct(linear(series, first, x), linear(series, first + 2, x), square);
}

/** For normal x = m × 2^k with m between √½ and √2, by the series ln m = 2 artanh((m − 1) / (m + 1)). */
function log2(x: v128): v128 {
  const biased = i64x2.shr_u(i64x2.add(x, i64x2.splat(ONE_BITS - ROOT_HALF_BITS)), FRACTION_BITS);
  const k = i64x2.sub(biased, i64x2.splat(ONE_BITS >> FRACTION_BITS));
  const m = i64x2.sub(x, i64x2.shl(k, FRACTION_BITS));
  const s = f64x2.div(f64x2.sub(m, f64x2.splat(1)), f64x2.add(m, f64x2.splat(1)));
  const z = f64x2.mul(s, s);
  const z2 = f64x2.mul(z, z);
  const z4 = f64x2.mul(z2, z2);
  let series = plusProduct(cubic(ARTANH_SERIES, 4, z, z2), linear(ARTANH_SERIES, 8, z), z4);
  series = plusProduct(cubic(ARTANH_SERIES, 0, z, z2), series, z4);
  const whole = f64x2.sub(i64x2.add(k, f64x2.splat(ROUNDER)), f64x2.splat(ROUNDER));
  return plusProduct(whole, f64x2.mul(s, f64x2.splat(2 * Math.LOG2E)), series);
}

/** For y ≤ 0: a power of two, times the Taylor series of what is left. */
function exp2(y: v128): v128 {
  y = f64x2.pmax(y, f64x2.splat(SMALLEST_EXPONENT));
  const rounded = f64x2.add(y, f64x2.splat(ROUNDER));
  const t = f64x2.mul(f64x2.sub(y, f64x2.sub(rounded, f64x2.splat(ROUNDER))), f64x2.splat(Math.LN2));
  const t2 = f64x2.mul(t, t);
  const t4 = f64x2.mul(t2, t2);
  let series = plusProduct(cubic(EXP_SERIES, 8, t, t2), linear(EXP_SERIES, 12, t), t4);
  series = plusProduct(cubic(EXP_SERIES, 4, t, t2), series, t4);
  series = plusProduct(cubic(EXP_SERIES, 0, t, t2), series, t4);
  return i64x2.add(series, i64x2.shl(rounded, FRACTION_BITS));
}

/** x^order, for a positive order and normal x up to 1. */
export function power(x: v128, order: v128): v128 {
  return exp2(f64x2.mul(order, log2(x)));
}
