// The distance between two points in any order, free of overflow and underflow: the magnitudes of the differences go
// to a scratch vector, and are divided by the one that dominates before they are raised to the power.
import { sumOfPowers } from "./power-sums";
import { high, length2, low, pairOf, plusProduct, RESCUE, TINY_SQUARE, total } from "./vectors";

/** Scaling finite points by this keeps the magnitudes of their differences finite. */
const SHRINK: f64 = 0.25;

function difference(a: usize, b: usize, factor: v128): v128 {
  return f64x2.sub(f64x2.mul(v128.load(a), factor), f64x2.mul(v128.load(b), factor));
}

function modulus(re: f64, im: f64): f64 {
  return re * re + im * im == Infinity ? length2(re / RESCUE, im / RESCUE) * RESCUE : length2(re, im);
}

/** May write one element too many. */
function writeMagnitudes(out: usize, a: usize, b: usize, plane: usize, count: usize, factor: f64): void {
  const factors = f64x2.splat(factor);
  for (let at: usize = 0; at < count << 3; at += 16) {
    const re = difference(a + at, b + at, factors);
    if (!plane) {
      v128.store(out + at, f64x2.abs(re));
      continue;
    }
    const im = difference(a + plane + at, b + plane + at, factors);
    const squares = plusProduct(f64x2.mul(re, re), im, im);
    const safe = v128.and(f64x2.gt(squares, f64x2.splat(TINY_SQUARE)), f64x2.lt(squares, f64x2.splat(Infinity)));
    if (i64x2.all_true(safe)) v128.store(out + at, f64x2.sqrt(squares));
    else v128.store(out + at, pairOf(modulus(low(re), low(im)), modulus(high(re), high(im))));
  }
}

/** Removes the NaNs, and returns how many numbers are left. */
function dropNans(x: usize, count: usize): usize {
  let kept: usize = 0;
  for (let at: usize = 0; at < count << 3; at += 8) {
    const value = load<f64>(x + at);
    store<f64>(x + (kept << 3), value);
    kept += usize(value == value);
  }
  return kept;
}

/** The pair (smallest, largest), or NaNs if there is one. */
function extremes(x: usize, count: usize): v128 {
  let smallest = v128.load64_splat(x);
  let largest = smallest;
  let sum = smallest;
  for (let at = (count & 1) << 3; at < count << 3; at += 16) {
    const values = v128.load(x + at);
    smallest = f64x2.pmin(smallest, values);
    largest = f64x2.pmax(largest, values);
    sum = f64x2.add(sum, values);
  }
  if (isNaN(total(sum))) return f64x2.splat(NaN);
  return pairOf(min(low(smallest), high(smallest)), max(low(largest), high(largest)));
}

function countNonZeros(x: usize, count: usize): f64 {
  let found: usize = 0;
  for (let at: usize = 0; at < count << 3; at += 8) found += usize(load<u64>(x + at) != 0);
  return f64(found);
}

/** pivot × sum^(1 / order), in four steps when the root alone is out of range. */
function rescaledRoot(sum: f64, pivot: f64, order: f64): f64 {
  const root = Math.pow(sum, 1 / order);
  if (root >= f64.MIN_NORMAL_VALUE && root < Infinity) return pivot * root;
  const step = Math.pow(sum, 0.25 / order);
  return pivot * step * step * step * step;
}

export function pairDistance(
  a: usize,
  b: usize,
  plane: usize,
  dimensions: usize,
  order: f64,
  omitNan: bool,
  scratch: usize,
  factor: f64,
): f64 {
  writeMagnitudes(scratch, a, b, plane, dimensions, factor);
  const count = omitNan ? dropNans(scratch, dimensions) : dimensions;
  if (count == 0) return 0;
  const range = extremes(scratch, count);
  if (isNaN(low(range))) return NaN;
  if (order == 0) return countNonZeros(scratch, count);
  // Under a negative order, a difference that overflows can still be part of a finite distance.
  if (order < 0 && high(range) == Infinity && low(range) > TINY_SQUARE && factor == 1) {
    return pairDistance(a, b, plane, dimensions, order, omitNan, scratch, SHRINK) / SHRINK;
  }
  const pivot = order > 0 ? high(range) : low(range);
  if (pivot == 0 || pivot == Infinity || abs(order) == Infinity) return pivot;
  return rescaledRoot(sumOfPowers(scratch, count, pivot, order), pivot, order);
}

/** The distances from one point to all of them. */
export function pairDistances(
  points: usize,
  stride: usize,
  plane: usize,
  count: usize,
  dimensions: usize,
  row: usize,
  order: f64,
  omitNan: bool,
  out: usize,
  scratch: usize,
): void {
  for (let other: usize = 0; other < count; other++) {
    const b = points + other * stride;
    store<f64>(
      out + (other << 3),
      pairDistance(points + row * stride, b, plane, dimensions, order, omitNan, scratch, 1),
    );
  }
}
