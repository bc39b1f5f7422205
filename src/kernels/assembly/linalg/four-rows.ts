// Real loops over four rows at once, `stride` bytes apart, so that the vectors they share are loaded once.
// Each row has one scalar, and the four lie side by side in memory.
import { minusProduct, pairOf, plusProduct, total } from "./vectors";

function storeTotals(out: usize, sum0: v128, sum1: v128, sum2: v128, sum3: v128): void {
  v128.store(out, pairOf(total(sum0), total(sum1)));
  v128.store(out, pairOf(total(sum2), total(sum3)), 16);
}

/** Subtracts factor × x from two elements of a row, and returns them. */
function update(row: usize, factor: v128, x: v128): v128 {
  const value = minusProduct(v128.load(row), factor, x);
  v128.store(row, value);
  return value;
}

/** The same for one element; the high lane is 0. */
function updateOne(row: usize, factor: v128, x: usize): v128 {
  const value = minusProduct(v128.load64_zero(row), factor, v128.load64_zero(x));
  v128.store64_lane(row, value, 0);
  return value;
}

/** The sum of four vectors, each times its weight. */
function combine(a0: v128, w0: v128, a1: v128, w1: v128, a2: v128, w2: v128, a3: v128, w3: v128): v128 {
  return f64x2.add(plusProduct(f64x2.mul(a0, w0), a1, w1), plusProduct(f64x2.mul(a2, w2), a3, w3));
}

/** dots[i] ← row i · v */
export function dotFour(row0: usize, stride: usize, count: usize, v: usize, dots: usize): void {
  const row1 = row0 + stride;
  const row2 = row1 + stride;
  const row3 = row2 + stride;
  const first = count & 1 ? load<f64>(v) : 0;
  let sum0 = pairOf(load<f64>(row0) * first, 0);
  let sum1 = pairOf(load<f64>(row1) * first, 0);
  let sum2 = pairOf(load<f64>(row2) * first, 0);
  let sum3 = pairOf(load<f64>(row3) * first, 0);
  for (let at = (count & 1) << 3; at < count << 3; at += 16) {
    const vs = v128.load(v + at);
    sum0 = plusProduct(sum0, v128.load(row0 + at), vs);
    sum1 = plusProduct(sum1, v128.load(row1 + at), vs);
    sum2 = plusProduct(sum2, v128.load(row2 + at), vs);
    sum3 = plusProduct(sum3, v128.load(row3 + at), vs);
  }
  storeTotals(dots, sum0, sum1, sum2, sum3);
}

/** sum ← sum + Σ weights[i] × row i */
export function addFour(row0: usize, stride: usize, count: usize, weights: usize, sum: usize): void {
  const row1 = row0 + stride;
  const row2 = row1 + stride;
  const row3 = row2 + stride;
  const w0 = v128.load64_splat(weights);
  const w1 = v128.load64_splat(weights, 8);
  const w2 = v128.load64_splat(weights, 16);
  const w3 = v128.load64_splat(weights, 24);
  if (count & 1) {
    const terms = combine(v128.load(row0), w0, v128.load(row1), w1, v128.load(row2), w2, v128.load(row3), w3);
    v128.store64_lane(sum, f64x2.add(v128.load64_zero(sum), terms), 0);
  }
  for (let at = (count & 1) << 3; at < count << 3; at += 16) {
    const a0 = v128.load(row0 + at);
    const a1 = v128.load(row1 + at);
    const a2 = v128.load(row2 + at);
    const a3 = v128.load(row3 + at);
    v128.store(sum + at, f64x2.add(v128.load(sum + at), combine(a0, w0, a1, w1, a2, w2, a3, w3)));
  }
}

/** row i ← row i − factors[i] × v */
export function updateFour(row0: usize, stride: usize, count: usize, factors: usize, v: usize): void {
  const row1 = row0 + stride;
  const row2 = row1 + stride;
  const row3 = row2 + stride;
  const f0 = v128.load64_splat(factors);
  const f1 = v128.load64_splat(factors, 8);
  const f2 = v128.load64_splat(factors, 16);
  const f3 = v128.load64_splat(factors, 24);
  if (count & 1) {
    updateOne(row0, f0, v);
    updateOne(row1, f1, v);
    updateOne(row2, f2, v);
    updateOne(row3, f3, v);
  }
  for (let at = (count & 1) << 3; at < count << 3; at += 16) {
    const vs = v128.load(v + at);
    update(row0 + at, f0, vs);
    update(row1 + at, f1, vs);
    update(row2 + at, f2, vs);
    update(row3 + at, f3, vs);
  }
}

/** row i ← row i − scalars[i] × y, and then scalars[i] ← row i · v */
export function updateAndDotFour(row0: usize, stride: usize, count: usize, scalars: usize, y: usize, v: usize): void {
  const row1 = row0 + stride;
  const row2 = row1 + stride;
  const row3 = row2 + stride;
  const f0 = v128.load64_splat(scalars);
  const f1 = v128.load64_splat(scalars, 8);
  const f2 = v128.load64_splat(scalars, 16);
  const f3 = v128.load64_splat(scalars, 24);
  let sum0 = f64x2.splat(0);
  let sum1 = sum0;
  let sum2 = sum0;
  let sum3 = sum0;
  if (count & 1) {
    const first = v128.load64_zero(v);
    sum0 = f64x2.mul(updateOne(row0, f0, y), first);
    sum1 = f64x2.mul(updateOne(row1, f1, y), first);
    sum2 = f64x2.mul(updateOne(row2, f2, y), first);
    sum3 = f64x2.mul(updateOne(row3, f3, y), first);
  }
  for (let at = (count & 1) << 3; at < count << 3; at += 16) {
    const ys = v128.load(y + at);
    const vs = v128.load(v + at);
    sum0 = plusProduct(sum0, update(row0 + at, f0, ys), vs);
    sum1 = plusProduct(sum1, update(row1 + at, f1, ys), vs);
    sum2 = plusProduct(sum2, update(row2 + at, f2, ys), vs);
    sum3 = plusProduct(sum3, update(row3 + at, f3, ys), vs);
  }
  storeTotals(scalars, sum0, sum1, sum2, sum3);
}

/** row i ← row i − factors[i] × v, and then sum ← sum + Σ (the first element of row i) × row i */
export function updateAndAddFour(row0: usize, stride: usize, count: usize, factors: usize, v: usize, sum: usize): void {
  const row1 = row0 + stride;
  const row2 = row1 + stride;
  const row3 = row2 + stride;
  const f0 = v128.load64_splat(factors);
  const f1 = v128.load64_splat(factors, 8);
  const f2 = v128.load64_splat(factors, 16);
  const f3 = v128.load64_splat(factors, 24);
  const first = v128.load64_splat(v);
  const w0 = minusProduct(v128.load64_splat(row0), f0, first);
  const w1 = minusProduct(v128.load64_splat(row1), f1, first);
  const w2 = minusProduct(v128.load64_splat(row2), f2, first);
  const w3 = minusProduct(v128.load64_splat(row3), f3, first);
  if (count & 1) {
    const a0 = updateOne(row0, f0, v);
    const a1 = updateOne(row1, f1, v);
    const a2 = updateOne(row2, f2, v);
    const a3 = updateOne(row3, f3, v);
    v128.store64_lane(sum, f64x2.add(v128.load64_zero(sum), combine(a0, w0, a1, w1, a2, w2, a3, w3)), 0);
  }
  for (let at = (count & 1) << 3; at < count << 3; at += 16) {
    const vs = v128.load(v + at);
    let sums = plusProduct(v128.load(sum + at), update(row0 + at, f0, vs), w0);
    sums = plusProduct(sums, update(row1 + at, f1, vs), w1);
    sums = plusProduct(sums, update(row2 + at, f2, vs), w2);
    v128.store(sum + at, plusProduct(sums, update(row3 + at, f3, vs), w3));
  }
}
