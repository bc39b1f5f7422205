// Lays out a staged number: plainly from 0.000001 to below 1e+16, and with an exponent beyond.
import { byteAt, EIGHT_ZEROS, LOWER_E, MINUS, PLUS, put, ZERO } from "./bytes";
import { FIRST_DIGIT, LATER_DIGITS, POINT_PLACE, SIGNIFICANT } from "./stage";

const MOST_LEADING_ZEROS = 5;
const MOST_INTEGER_DIGITS = 16;

function printExponent(exponent: i32, out: usize): usize {
  out = put(put(out, LOWER_E), exponent < 0 ? MINUS : PLUS);
  const size = abs(exponent);
  if (size >= 100) out = put(out, ZERO + size / 100);
  if (size >= 10) out = put(out, ZERO + ((size / 10) % 10));
  return put(out, ZERO + (size % 10));
}

/** With `whole` digits before the mark, from 1 to 16. */
function printWithWhole(staged: usize, whole: i32, mark: i32, out: usize): usize {
  const significant = byteAt(staged + SIGNIFICANT);
  store<u8>(out, byteAt(staged + FIRST_DIGIT));
  v128.store(out, v128.load(staged, LATER_DIGITS), 1);
  store<u8>(out + whole, mark);
  v128.store(out + whole, v128.load(staged + whole - 1, LATER_DIGITS), 1);
  return out + (significant > whole ? significant + 1 : whole);
}

function printLargeOrTiny(staged: usize, point: i32, mark: i32, out: usize): usize {
  if (point > 0 && point <= MOST_INTEGER_DIGITS) return inline.always(printWithWhole(staged, point, mark, out));
  return inline.always(printExponent(point - 1, inline.always(printWithWhole(staged, 1, mark, out))));
}

/** Returns the end of the text. Normalized values fall on either side of 1 at random, so those take no branch. */
export function printDecimal(staged: usize, mark: i32, out: usize): usize {
  const point = i32(load<i16>(staged, POINT_PLACE));
  const zeros = 1 - point;
  if (u32(zeros) > u32(MOST_LEADING_ZEROS + 1)) return inline.always(printLargeOrTiny(staged, point, mark, out));
  const first = byteAt(staged + FIRST_DIGIT);
  store<u64>(out, EIGHT_ZEROS);
  store<u8>(out + zeros, first, 1);
  v128.store(out + zeros, v128.load(staged, LATER_DIGITS), 2);
  store<u16>(out, select(ZERO, first, zeros) | (mark << 8));
  const digits = zeros + byteAt(staged + SIGNIFICANT);
  return out + digits + i32(digits > 1);
}
