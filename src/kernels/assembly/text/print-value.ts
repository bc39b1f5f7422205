// Prints one value of a block in the configured style.
import { DOT, LOWER_I, MINUS, PLUS, put, ZERO } from "./bytes";
import { printStored, roundDigits } from "./host";
import { digitCount, printDecimal } from "./print-decimal";
import { shortestDigits, shortestExponent } from "./shortest";
import { integerPower } from "./wide";

const NAN_TEXT = 0x4e614e;
const INF_TEXT = 0x666e49;
const FRACTION_BITS = 52;
const LOWEST_EXPONENT = -1074;
/** Up to this many digits, rounding the shortest decimal is the same as rounding the float, but for ties. */
const SAFE_DIGITS = 15;

export let printedMark = DOT;
let precision = 0;
let floatSize = 8;
let storedIntegers = false;
let storedSigned = false;
let storedFraction = 0;

/** Without `digits`, the text is the shortest that reads back to the same float of `size` bytes. */
export function configurePrinting(size: i32, digits: i32, mark: i32): void {
  floatSize = size;
  precision = digits;
  printedMark = mark;
  storedIntegers = false;
}

/** After `configurePrinting`: the values are 64-bit integers that count units of 2^-fraction. */
export function configureStoredIntegers(signed: bool, fraction: i32): void {
  storedIntegers = true;
  storedSigned = signed;
  storedFraction = fraction;
}

/** For a positive finite value that a float with these parameters holds exactly. */
function shortestOf(magnitude: f64, fractionBits: i32, lowestExponent: i32): u64 {
  const bits = reinterpret<u64>(magnitude);
  const field = i32(bits >> FRACTION_BITS);
  const fraction = bits & ((u64(1) << FRACTION_BITS) - 1);
  const wideExponent = max(field - 1, 0) + LOWEST_EXPONENT;
  const exponent = max(wideExponent + FRACTION_BITS - fractionBits, lowestExponent);
  const significand = (fraction | (u64(field != 0) << FRACTION_BITS)) >> (exponent - wideExponent);
  return inline.always(shortestDigits(significand, exponent, fraction == 0 && exponent > lowestExponent));
}

function printRounded(magnitude: f64, out: usize): usize {
  if (precision <= SAFE_DIGITS && magnitude >= f64.MIN_NORMAL_VALUE) {
    const digits = shortestOf(magnitude, FRACTION_BITS, LOWEST_EXPONENT);
    const surplus = max(digitCount(digits) - precision, 0);
    const unit = integerPower(surplus);
    const twiceRest = 2 * (digits % unit);
    if (twiceRest != unit) {
      return printDecimal(digits / unit + u64(twiceRest > unit), shortestExponent + surplus, printedMark, out);
    }
  }
  const digits = roundDigits(magnitude, precision, out);
  return printDecimal(digits, load<i32>(out), printedMark, out);
}

function printFloat(value: f64, out: usize): usize {
  const magnitude = abs(value);
  store<u8>(out, MINUS);
  const start = out + usize(reinterpret<u64>(value) >> 63);
  if (!(magnitude < Infinity)) {
    const at = isNaN(value) ? out : start;
    store<i32>(at, isNaN(value) ? NAN_TEXT : INF_TEXT);
    return at + 3;
  }
  if (magnitude == 0) return put(start, ZERO);
  if (precision) return printRounded(magnitude, start);
  const fractionBits = floatSize == 8 ? FRACTION_BITS : floatSize == 4 ? 23 : 10;
  const lowestExponent = floatSize == 8 ? LOWEST_EXPONENT : floatSize == 4 ? -149 : -24;
  const digits = inline.always(shortestOf(magnitude, fractionBits, lowestExponent));
  return inline.always(printDecimal(digits, shortestExponent, printedMark, start));
}

function printPart(at: usize, out: usize): usize {
  if (storedIntegers) return out + printStored(load<i64>(at), storedSigned, storedFraction, printedMark, out);
  return printFloat(load<f64>(at), out);
}

/** Whether JSON can hold the value as a number. */
export function isPlainNumber(re: usize, im: usize, index: i32): bool {
  return !im && (storedIntegers || isFinite(load<f64>(re + (usize(index) << 3))));
}

export function printValue(re: usize, im: usize, index: i32, out: usize): usize {
  const offset = usize(index) << 3;
  out = printPart(re + offset, out);
  if (!im || (!storedIntegers && isNaN(load<f64>(re + offset)) && isNaN(load<f64>(im + offset)))) return out;
  const signBit = load<i64>(im + offset) < 0;
  if (!signBit || (storedIntegers ? !storedSigned : isNaN(load<f64>(im + offset)))) out = put(out, PLUS);
  return put(printPart(im + offset, out), LOWER_I);
}
