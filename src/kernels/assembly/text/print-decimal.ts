// Lays out digits × 10^exponent: plainly from 0.000001 to below 1e+16, and with an exponent beyond.
import { byteAt, EIGHT_ZEROS, LOWER_E, MINUS, PLUS, put, ZERO } from "./bytes";
import { integerPower } from "./wide";

const MOST_DIGITS = 17;
const MOST_LEADING_ZEROS = 5;
const MOST_INTEGER_DIGITS = 16;

export function digitCount(digits: u64): i32 {
  const estimate = ((64 - i32(clz(digits))) * 1233) >> 12;
  return estimate + i32(digits >= integerPower(estimate));
}

/** A number below 10^8 to eight digit values, the first in the lowest byte: fours, pairs, singles. */
function spread(value: u64): u64 {
  const upper = (value * 109951163) >> 40;
  const fours = upper | ((value - upper * 10000) << 32);
  const hundreds = ((fours * 10486) >> 20) & 0x0000007f0000007f;
  const pairs = hundreds | ((fours - hundreds * 100) << 16);
  const tens = ((pairs * 103) >> 10) & 0x000f000f000f000f;
  return tens | ((pairs - tens * 10) << 8);
}

function printExponent(exponent: i32, out: usize): usize {
  out = put(put(out, LOWER_E), exponent < 0 ? MINUS : PLUS);
  const size = abs(exponent);
  if (size >= 100) out = put(out, ZERO + size / 100);
  if (size >= 10) out = put(out, ZERO + ((size / 10) % 10));
  return put(out, ZERO + (size % 10));
}

/** `digits` is positive and below 10^17. Returns the end of the text. */
export function printDecimal(digits: u64, exponent: i32, mark: i32, out: usize): usize {
  const count = digitCount(digits);
  const point = count + exponent;
  const padded = digits * integerPower(MOST_DIGITS - count);
  const upperNine = u32(padded / 100000000);
  const lead = upperNine / 100000000;
  const middle = inline.always(spread(u64(upperNine - lead * 100000000)));
  const last = inline.always(spread(padded - u64(upperNine) * 100000000));
  const significant = last ? MOST_DIGITS - (i32(clz(last)) >> 3) : 9 - (i32(clz(middle)) >> 3);

  // The digits go after room for the mark, and for "0" and leading zeros below 1.
  const plain = u32(point + MOST_LEADING_ZEROS) <= u32(MOST_INTEGER_DIGITS + MOST_LEADING_ZEROS);
  const belowOne = -(i32(plain) & i32(point < 1));
  const first = out + 1 + ((1 - point) & belowOne);
  store<u64>(out, EIGHT_ZEROS);
  store<u8>(first, ZERO + lead);
  store<u64>(first, middle | EIGHT_ZEROS, 1);
  store<u64>(first, last | EIGHT_ZEROS, 9);
  store<u8>(out, ZERO + (lead & ~belowOne));

  let integerDigits = 1;
  if (point > 1 && plain) {
    for (; integerDigits < point; integerDigits++) store<u8>(out + integerDigits, byteAt(out + integerDigits + 1));
  }
  store<u8>(out + integerDigits, mark);
  const end = first + significant > out + integerDigits + 1 ? first + significant : out + integerDigits;
  return plain ? end : printExponent(point - 1, end);
}
