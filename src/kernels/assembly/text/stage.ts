// Turns a batch of floats into digits, ready to be laid out. Each step is a loop of its own: one number's steps
// depend on each other, so the processor can only overlap the same step of several numbers.
import { STAGED_BYTES } from "../../layout/cells";
import { roundDigits } from "./host";
import { exactShortest, quickExponent, quickShortest, shortestExponent } from "./shortest";
import { integerPower } from "./wide";

// A staged number: a first digit and 16 more, as characters; how many count; where the point goes.
export const LATER_DIGITS = 0;
export const FIRST_DIGIT = 16;
export const SIGNIFICANT = 17;
export const POINT_PLACE = 18;
/** Between the two steps, in place of the later digits. */
const PADDED_DIGITS = 0;

const MOST_DIGITS = 17;
const LEAST_OF_MOST_DIGITS: u64 = 10000000000000000;
const FRACTION_BITS = 52;
const LOWEST_EXPONENT = -1074;
const INFINITE_FIELD = 2047;
/** Up to this many digits, rounding the shortest decimal is the same as rounding the float, but for ties. */
const SAFE_DIGITS = 15;
/** Loaded, since V8 builds a vector constant anew at each use. 5243 / 2^19 is 1/100, and 103 / 2^10 is 1/10. */
const VECTORS = memory.data<u32>([5243, 100, 0x00670067, 0x000a000a, 0x30303030]);

function digitCount(digits: u64): i32 {
  const estimate = ((64 - i32(clz(digits))) * 1233) >> 12;
  return estimate + i32(digits >= integerPower(estimate));
}

function keepDigits(digits: u64, exponent: i32, staged: usize): void {
  const count = digitCount(digits);
  store<u64>(staged, digits * integerPower(MOST_DIGITS - count), PADDED_DIGITS);
  store<i16>(staged, count + exponent, POINT_PLACE);
}

/** For values that a float with these parameters holds exactly. Zero, Inf and NaN get no digits. */
function findShortest(values: usize, count: i32, fractionBits: i32, lowestExponent: i32, staged: usize): void {
  for (const end = values + (usize(count) << 3); values < end; values += 8, staged += STAGED_BYTES) {
    const bits = load<u64>(values);
    const field = i32(bits >> FRACTION_BITS) & INFINITE_FIELD;
    const fraction = bits & ((u64(1) << FRACTION_BITS) - 1);
    const exponent = field + LOWEST_EXPONENT - 1 + FRACTION_BITS - fractionBits;
    let digits: u64 = 0;
    let decimal = quickExponent(exponent);
    if (exponent >= lowestExponent && field != INFINITE_FIELD && fraction != 0) {
      const significand = (fraction | (u64(1) << FRACTION_BITS)) >> (FRACTION_BITS - fractionBits);
      digits = inline.always(quickShortest(significand, exponent));
    }
    if (!digits && bits << 1 != 0 && field != INFINITE_FIELD) {
      const wideExponent = max(field - 1, 0) + LOWEST_EXPONENT;
      const narrowExponent = max(exponent, lowestExponent);
      const significand = (fraction | (u64(field != 0) << FRACTION_BITS)) >> (narrowExponent - wideExponent);
      digits = exactShortest(significand, narrowExponent, fraction == 0 && exponent > lowestExponent);
      decimal = shortestExponent;
    }
    inline.always(keepDigits(digits, decimal, staged));
  }
}

/**
 * The same for float64, whose quick digits always number 16 or 17. What the quick way can't decide waits for a second
 * loop, as a call would make the first keep its values on the stack.
 */
export function findShortestDoubles(values: usize, count: i32, staged: usize): void {
  let undecided = false;
  for (let at = values, to = staged, end = values + (usize(count) << 3); at < end; at += 8, to += STAGED_BYTES) {
    const bits = load<u64>(at);
    const field = i32(bits >> FRACTION_BITS) & INFINITE_FIELD;
    const exponent = field + LOWEST_EXPONENT - 1;
    const fraction = bits & ((u64(1) << FRACTION_BITS) - 1);
    let digits: u64 = 0;
    if (u32(field - 1) < u32(INFINITE_FIELD - 1))
      if (fraction != 0) digits = inline.always(quickShortest(fraction | (u64(1) << FRACTION_BITS), exponent));
    const short = digits < LEAST_OF_MOST_DIGITS;
    store<u64>(to, select<u64>(digits * 10, digits, short), PADDED_DIGITS);
    store<i16>(to, quickExponent(exponent) + MOST_DIGITS - i32(short), POINT_PLACE);
    if (!digits) undecided = true;
  }
  for (let index = 0; undecided && index < count; index++, values += 8, staged += STAGED_BYTES) {
    if (!load<u64>(staged, PADDED_DIGITS)) findShortest(values, 1, FRACTION_BITS, LOWEST_EXPONENT, staged);
  }
}

function roundToPrecision(values: usize, count: i32, precision: i32, staged: usize): void {
  const unit = integerPower(MOST_DIGITS - precision);
  for (const end = values + (usize(count) << 3); values < end; values += 8, staged += STAGED_BYTES) {
    const magnitude = abs(load<f64>(values));
    const digits = load<u64>(staged, PADDED_DIGITS);
    if (!digits) continue;
    const twiceRest = 2 * (digits % unit);
    if (precision <= SAFE_DIGITS && magnitude >= f64.MIN_NORMAL_VALUE && twiceRest != unit) {
      keepDigits(digits / unit + u64(twiceRest > unit), load<i16>(staged, POINT_PLACE) - precision, staged);
    } else {
      const rounded = roundDigits(magnitude, precision, staged);
      keepDigits(rounded, load<i32>(staged), staged);
    }
  }
}

/** Eight digits as two groups of four, the first in the low half. */
function foursOf(eight: u32): u64 {
  const upper = eight / 10000;
  return u64(upper) | (u64(eight - upper * 10000) << 32);
}

/** Splits the later digits into fours, then, in one vector, into pairs and singles. */
function spellDigits(staged: usize, count: i32): void {
  const hundredth = v128.load32_splat(VECTORS);
  const hundred = v128.load32_splat(VECTORS, 4);
  const tenth = v128.load32_splat(VECTORS, 8);
  const ten = v128.load32_splat(VECTORS, 12);
  const zeros = v128.load32_splat(VECTORS, 16);
  for (const end = staged + usize(count) * STAGED_BYTES; staged < end; staged += STAGED_BYTES) {
    const padded = load<u64>(staged, PADDED_DIGITS);
    const upperNine = u32(padded / 100000000);
    const first = upperNine / 100000000;
    const middle = i64x2.splat(foursOf(upperNine - first * 100000000));
    const fours = i64x2.replace_lane(middle, 1, foursOf(u32(padded) - upperNine * 100000000));
    const hundreds = i32x4.shr_u(i32x4.dot_i16x8_s(fours, hundredth), 19);
    const pairs = v128.or(hundreds, i32x4.shl(i16x8.sub(fours, i16x8.mul(hundreds, hundred)), 16));
    const tens = i16x8.shr_u(i16x8.mul(pairs, tenth), 10);
    const characters = v128.or(v128.or(tens, zeros), i16x8.shl(i16x8.sub(pairs, i16x8.mul(tens, ten)), 8));
    v128.store(staged, characters, LATER_DIGITS);
    store<u8>(staged, first + 0x30, FIRST_DIGIT);
    store<u8>(staged, (33 - clz(i8x16.bitmask(i8x16.gt_s(characters, zeros)))) & -i32(first != 0), SIGNIFICANT);
  }
}

/** Without a `precision`, the digits are the fewest that read back to the same float of `size` bytes. */
export function stageFloats(values: usize, count: i32, size: i32, precision: i32, staged: usize): void {
  if (size == 8 || precision) findShortestDoubles(values, count, staged);
  else findShortest(values, count, size == 4 ? 23 : 10, size == 4 ? -149 : -24, staged);
  if (precision) roundToPrecision(values, count, precision, staged);
  spellDigits(staged, count);
}
