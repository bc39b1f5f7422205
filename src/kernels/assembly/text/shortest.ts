// The shortest decimal that reads back as significand × 2^exponent: Giulietti's Schubfach, and a quick form of it.
import { binaryExponent, multiplyHigh, powerHigh, powerLow } from "./wide";

// In units of 2^-22.
const LOG10_OF_2 = 1262611;
const LOG10_OF_4_THIRDS = 524031;

/** The result of `exactShortest` is its digits × 10^shortestExponent. */
export let shortestExponent = 0;

/** The integer part, made odd if there is a fraction beyond the error of the power of ten. */
function roundToOdd(integer: u64, fraction: u64): u64 {
  return integer | u64(fraction > 1);
}

/**
 * The digits may end in zeros. `lopsided` says that the float below is half as far away as the one above.
 * One 192-bit product is taken, and the ends of the rounding interval follow from it by addition.
 */
export function exactShortest(significand: u64, exponent: i32, lopsided: bool): u64 {
  const decimal = (exponent * LOG10_OF_2 - (lopsided ? LOG10_OF_4_THIRDS : 0)) >> 22;
  const shift = u64(exponent + binaryExponent(-decimal) + 1);
  const high = powerHigh(-decimal);
  const low = powerLow(-decimal) + 1;

  // The value, in quarters of 10^decimal.
  const scaled = significand << (shift + 2);
  const product0 = low * scaled;
  const product1 = high * scaled + multiplyHigh(low, scaled);
  const product2 = multiplyHigh(high, scaled) + u64(product1 < high * scaled);
  const value = roundToOdd(product2, product1);

  const up = shift + 1;
  const step1 = (high << up) | (low >> (64 - up));
  const partialSum = product1 + step1;
  const sum1 = partialSum + u64(product0 + (low << up) < product0);
  const sum2 = product2 + (high >> (64 - up)) + u64(partialSum < product1) + u64(sum1 < partialSum);

  const down = up - u64(lopsided);
  const back1 = (high << down) | (low >> (64 - down));
  const partialDifference = product1 - back1;
  const difference1 = partialDifference - u64(product0 < low << down);
  const difference2 = product2 - (high >> (64 - down)) - u64(product1 < back1) - u64(difference1 > partialDifference);

  // The ends of the interval belong to it only if the significand is even.
  const upper = roundToOdd(sum2, sum1) - (significand & 1);
  const lower = roundToOdd(difference2, difference1) + (significand & 1);

  const below = value >> 2;
  const belowFits = u64(lower <= 4 * below);
  const aboveFits = u64(4 * below + 4 <= upper);
  const aboveIsNearer = u64((value & 3) + (below & 1) > 2);
  const nearest = below + (aboveFits & ((belowFits ^ 1) | aboveIsNearer));

  const tens = (below / 10) * 10;
  const tensFits = u64(lower <= 4 * tens);
  const nextTensFits = u64(4 * tens + 40 <= upper);
  const useTens = 0 - ((tensFits ^ nextTensFits) & u64(below >= 10));
  shortestExponent = decimal;
  return ((tens + 10 * nextTensFits) & useTens) | (nearest & ~useTens);
}

const FRACTION_BITS: u64 = 35;
const ONE: u64 = 1 << FRACTION_BITS;
/** More than the error of the fraction, in its last place. */
const DOUBT: u64 = 8;

/** The power of ten that the digits of `quickShortest` stand for. */
export function quickExponent(exponent: i32): i32 {
  return (exponent * LOG10_OF_2) >> 22;
}

/**
 * For a normal float that is not lopsided. It scales the value so that neighbouring floats are 0.1 to 1 apart, keeps
 * 35 bits of the fraction, and returns 0 in the rare case that those can't decide.
 */
export function quickShortest(significand: u64, exponent: i32): u64 {
  const decimal = quickExponent(exponent);
  const shift = u64(exponent + binaryExponent(-decimal - 1) + 4);
  const power = powerHigh(-decimal - 1);
  const scaled = significand << shift;
  const upper = scaled >> 32;
  const lower = u64(u32(scaled));
  const low = lower * (power >> 32) + ((lower * u64(u32(power))) >> 32);
  const middle = upper * u64(u32(power)) + ((upper * (powerLow(-decimal - 1) >> 32)) >> 32) + u64(u32(low));
  const high = upper * (power >> 32) + (low >> 32) + (middle >> 32);
  const fraction = ((high << 32) | u64(u32(middle))) & (ONE - 1);
  const halfGap = power >> (33 - shift);

  // Negative if the integer below, or the one above, lies within the rounding interval.
  const pastBelow = fraction - halfGap;
  const beforeAbove = ONE - fraction - halfGap;
  const tenths = fraction * 10 + ONE / 2;
  if (pastBelow + DOUBT < 2 * DOUBT) return 0;
  if (beforeAbove + DOUBT < 2 * DOUBT) return 0;
  if (((tenths + 10 * DOUBT) & (ONE - 1)) < 20 * DOUBT) return 0;
  const lastDigit = (tenths >> FRACTION_BITS) & ~u64(i64(pastBelow | beforeAbove) >> 63);
  return ((high >> 3) + (beforeAbove >> 63)) * 10 + lastDigit;
}
