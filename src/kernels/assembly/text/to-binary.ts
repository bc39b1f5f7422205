// digits × 10^exponent to the nearest float64: Clinger's exact case, then Eisel-Lemire.
import { HIGHEST_POWER, LOWEST_POWER } from "../../built/powers-of-ten";
import { binaryExponent, exactPower, multiplyHigh, powerHigh, powerLow } from "./wide";

export const LARGEST_EXACT_INTEGER: u64 = 1 << 53;
const LARGEST_EXACT_POWER = 22;

/** NaN when 128 bits can't tell which way to round, and for subnormal and overflowing results. */
export function toBinary(digits: u64, exponent: i32): f64 {
  if (digits <= LARGEST_EXACT_INTEGER && abs(exponent) <= LARGEST_EXACT_POWER) {
    return exponent < 0 ? f64(i64(digits)) / exactPower(-exponent) : f64(i64(digits)) * exactPower(exponent);
  }
  if (digits == 0) return 0;
  if (exponent < LOWEST_POWER || exponent > HIGHEST_POWER) return NaN;

  const leadingZeros = clz(digits);
  const shifted = digits << leadingZeros;
  const upperLow = shifted * powerHigh(exponent);
  const middle = upperLow + multiplyHigh(shifted, powerLow(exponent));
  const high = multiplyHigh(shifted, powerHigh(exponent)) + u64(middle < upperLow);

  // The true product exceeds high:middle by less than two units of middle.
  const dropped = 10 + (high >> 63);
  const half = u64(1) << (dropped - 1);
  const rest = high & (2 * half - 1);
  if ((middle == 0 && rest == half) || (middle >= u64.MAX_VALUE - 1 && rest == half - 1)) return NaN;

  const biased = binaryExponent(exponent) + i32(dropped) - i32(leadingZeros) + 1076;
  if (biased < 1 || biased > 2045) return NaN;
  // The hidden bit, and a carry out of the significand, add to the exponent.
  return reinterpret<f64>((u64(biased - 1) << 52) + (high >> dropped) + u64(rest >= half));
}
