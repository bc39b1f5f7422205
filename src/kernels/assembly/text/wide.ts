// Powers of ten, and the wide products that decimal conversion needs.
import { EXACT_POWERS, INTEGER_POWERS, LOWEST_POWER, WIDE_POWERS } from "../../built/powers-of-ten";

/** The upper 64 bits of a 128-bit product. */
export function multiplyHigh(a: u64, b: u64): u64 {
  const aLow = u64(u32(a));
  const bLow = u64(u32(b));
  const middle = (a >> 32) * bLow + ((aLow * bLow) >> 32);
  const crossed = aLow * (b >> 32) + u64(u32(middle));
  return (a >> 32) * (b >> 32) + (middle >> 32) + (crossed >> 32);
}

/** The first 64 bits of 10^exponent. */
export function powerHigh(exponent: i32): u64 {
  return load<u64>(WIDE_POWERS + (usize(exponent - LOWEST_POWER) << 4));
}

/** The next 64, rounded down. */
export function powerLow(exponent: i32): u64 {
  return load<u64>(WIDE_POWERS + (usize(exponent - LOWEST_POWER) << 4), 8);
}

/** floor(log2(10^exponent)) */
export function binaryExponent(exponent: i32): i32 {
  return (exponent * 1741647) >> 19;
}

/** Up to 10^22. */
export function exactPower(exponent: i32): f64 {
  return load<f64>(EXACT_POWERS + (usize(exponent) << 3));
}

/** Up to 10^19. */
export function integerPower(exponent: i32): u64 {
  return load<u64>(INTEGER_POWERS + (usize(exponent) << 3));
}
