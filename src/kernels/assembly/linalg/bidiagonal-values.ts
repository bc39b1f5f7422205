// The singular values of a bidiagonal matrix, by Demmel and Kahan's implicit QR iteration, which finds even the
// smallest to high relative accuracy. `d` is the diagonal and `e` the superdiagonal; `first` and `last` are the byte
// offsets of the ends of a block whose superdiagonal has no zero.
import { length2, TINY_SQUARE } from "./vectors";

/** A superdiagonal element this much smaller than the values next to it is dropped. */
const TOLERANCE: f64 = 8 * f64.EPSILON;
/** A shift would spoil the small values of a block whose condition number passes this, times its size. */
const SHIFT_CONDITION: f64 = 100;
/** About two are usual. */
const SWEEPS_PER_VALUE: usize = 100;

/** The larger singular value of [[f, g], [0, h]]. */
function larger(f: f64, g: f64, h: f64): f64 {
  return 0.5 * (length2(abs(f) + abs(h), g) + length2(abs(f) - abs(h), g));
}

/** The smaller one, from the determinant. */
function smaller(f: f64, g: f64, h: f64): f64 {
  return (max(abs(f), abs(h)) / larger(f, g, h)) * min(abs(f), abs(h));
}

/**
 * Returns the start of the block that ends at `last`. The recurrence for `floor` bounds the smallest singular value
 * of the rows passed so far; its least value over the largest element is left at `conditioning`.
 */
export function findBlock(d: usize, e: usize, last: usize, conditioning: usize): usize {
  let floor = abs(load<f64>(d + last));
  let smallest = floor;
  let largest = floor;
  let first = last;
  for (; first > 0; first -= 8) {
    const coupling = abs(load<f64>(e + first - 8));
    if (coupling <= TOLERANCE * floor || coupling < TINY_SQUARE) {
      store<f64>(e + first - 8, 0);
      break;
    }
    const element = abs(load<f64>(d + first - 8));
    floor = element * (floor / (floor + coupling));
    if (floor < smallest) smallest = floor;
    if (element > largest) largest = element;
    if (coupling > largest) largest = coupling;
  }
  store<f64>(conditioning, smallest / largest);
  return first;
}

/** Chases the bulge of one shifted QR step down the block. */
export function shiftedSweep(d: usize, e: usize, first: usize, last: usize, shift: f64): void {
  let diagonal = load<f64>(d + first);
  let coupling = load<f64>(e + first);
  let kept = (abs(diagonal) - shift) * (copysign<f64>(1, diagonal) + shift / diagonal);
  let bulge = coupling;
  for (let at = first; at < last; at += 8) {
    let radius = length2(kept, bulge);
    let cosine = radius == 0 ? 1 : kept / radius;
    let sine = radius == 0 ? 0 : bulge / radius;
    if (at > first) store<f64>(e + at - 8, radius);
    const next = load<f64>(d + at + 8);
    kept = cosine * diagonal + sine * coupling;
    coupling = cosine * coupling - sine * diagonal;
    bulge = sine * next;
    diagonal = cosine * next;

    radius = length2(kept, bulge);
    cosine = radius == 0 ? 1 : kept / radius;
    sine = radius == 0 ? 0 : bulge / radius;
    store<f64>(d + at, radius);
    const nextCoupling = at + 8 < last ? load<f64>(e + at + 8) : 0;
    kept = cosine * coupling + sine * diagonal;
    diagonal = cosine * diagonal - sine * coupling;
    bulge = sine * nextCoupling;
    coupling = cosine * nextCoupling;
  }
  store<f64>(e + last - 8, kept);
  store<f64>(d + last, diagonal);
}

/** A QR step with no shift, arranged to have no subtraction. */
export function zeroShiftSweep(d: usize, e: usize, first: usize, last: usize): void {
  let rightCosine: f64 = 1;
  let leftCosine: f64 = 1;
  let leftSine: f64 = 0;
  for (let at = first; at < last; at += 8) {
    const element = load<f64>(d + at) * rightCosine;
    const coupling = load<f64>(e + at);
    const rightRadius = length2(element, coupling);
    rightCosine = element / rightRadius;
    if (at > first) store<f64>(e + at - 8, leftSine * rightRadius);

    const kept = leftCosine * rightRadius;
    const bulge = load<f64>(d + at + 8) * (coupling / rightRadius);
    const leftRadius = length2(kept, bulge);
    leftCosine = leftRadius == 0 ? 1 : kept / leftRadius;
    leftSine = leftRadius == 0 ? 0 : bulge / leftRadius;
    store<f64>(d + at, leftRadius);
  }
  const element = load<f64>(d + last) * rightCosine;
  store<f64>(d + last, element * leftCosine);
  store<f64>(e + last - 8, element * leftSine);
}

function reverse(from: usize, to: usize): void {
  for (; from < to; from += 8, to -= 8) {
    const value = load<f64>(from);
    store<f64>(from, load<f64>(to));
    store<f64>(to, value);
  }
}

/** Insertion sort, as the iteration leaves the values nearly in order. */
function sortMagnitudes(d: usize, count: usize): void {
  for (let next = d; next < d + (count << 3); next += 8) {
    const value = abs(load<f64>(next));
    let at = next;
    for (; at > d && load<f64>(at - 8) < value; at -= 8) store<f64>(at, load<f64>(at - 8));
    store<f64>(at, value);
  }
}

/** Leaves the singular values in `d`, descending. Returns false if the iteration stalls. */
export function solveBidiagonal(d: usize, e: usize, count: usize, scalars: usize): bool {
  let last = (count - 1) << 3;
  let orientedFrom = last;
  let sweepsLeft = SWEEPS_PER_VALUE * count;
  while (last > 0) {
    const first = findBlock(d, e, last, scalars);
    if (first == last) {
      last -= 8;
      continue;
    }
    const f = load<f64>(d + last - 8);
    const g = load<f64>(e + last - 8);
    const h = load<f64>(d + last);
    if (first + 8 == last) {
      store<f64>(d + first, larger(f, g, h));
      store<f64>(d + last, smaller(f, g, h));
      store<f64>(e + first, 0);
    } else if (last <= orientedFrom) {
      // Sweeps converge fastest from the large end to the small one. A block is turned once, when first met.
      orientedFrom = first;
      if (abs(load<f64>(d + first)) < abs(h)) {
        reverse(d + first, d + last);
        reverse(e + first, e + last - 8);
      }
    } else if (sweepsLeft-- == 0) {
      return false;
    } else if (load<f64>(scalars) * SHIFT_CONDITION * f64(((last - first) >> 3) + 1) < 1) {
      zeroShiftSweep(d, e, first, last);
    } else {
      shiftedSweep(d, e, first, last, smaller(f, g, h));
    }
  }
  sortMagnitudes(d, count);
  return true;
}
