// The common cell: a minus sign or none, then up to 15 digits with one mark or none, read in one vector.
import { COMMA, COMMA_OR_GROUP, INTEGER, PADDED, POINT, POINT_OR_GROUP } from "../../layout/cells";
import { byteAt, DOT, MINUS, ZERO } from "./bytes";
import { exactPower } from "./wide";

const MOST_DIGITS = 15;

export let shortValue: f64 = 0;

/** Whether a lone mark might as well group digits: 1.234, but not 0.234, 1.23 or 1234.567. */
export function couldGroup(firstByte: i32, before: i32, after: i32): i32 {
  return i32(after == 3) & i32(u32(before - 1) < 3) & i32(firstByte != ZERO);
}

export function markedKind(mark: i32, ambiguous: i32): i32 {
  return select(select(POINT_OR_GROUP, POINT, ambiguous), select(COMMA_OR_GROUP, COMMA, ambiguous), mark == DOT);
}

/** Sixteen digits, most significant first, to their value: pairs, fours, eights. */
function sixteenDigits(digits: v128): i64 {
  const pairs = i16x8.shr_u(i16x8.mul(digits, i16x8.splat(10 * 256 + 1)), 8);
  const fours = i32x4.dot_i16x8_s(pairs, i32x4.splat(0x10000 + 100));
  const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), i32x4.splat(0x10000 + 10000));
  const both = i64x2.extract_lane(eights, 0);
  return i64(u32(both)) * 100000000 + (both >> 32);
}

/** Returns the cell's kind and sets `shortValue`, or returns 0 if the cell has another form. */
export function readShortNumber(start: usize, end: usize, mark: i32): i32 {
  const negative = i32(byteAt(start) == MINUS);
  start += negative;
  const length = i32(end - start);
  if (u32(length - 1) >= u32(MOST_DIGITS)) return 0;
  const bytes = v128.load(start);
  const digits = i8x16.sub(bytes, i8x16.splat(i8(ZERO)));
  const within = (1 << length) - 1;
  const others = ~i8x16.bitmask(i8x16.le_u(digits, i8x16.splat(9))) & within;
  const marks = i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(i8(mark)))) & within;
  if ((others ^ marks) | (marks & (marks - 1)) | i32(marks == within)) return 0;

  const marked = i32(marks != 0);
  const before = ctz(marks | (1 << length));
  const after = length - before - marked;
  // Align the digits to the right and step over the mark. Negative indices give zeros.
  const places = i8x16(-16, -15, -14, -13, -12, -11, -10, -9, -8, -7, -6, -5, -4, -3, -2, -1);
  const order = i8x16.add(places, i8x16.splat(i8(length - marked)));
  const aligned = i8x16.swizzle(digits, i8x16.sub(order, i8x16.gt_s(order, i8x16.splat(i8(before - 1)))));
  const magnitude = f64(inline.always(sixteenDigits(aligned))) / exactPower(after);
  shortValue = reinterpret<f64>(reinterpret<u64>(magnitude) | (u64(negative) << 63));

  const firstByte = byteAt(start);
  const padded = i32(firstByte == ZERO) & i32(length > 1) & (negative ^ 1);
  return select(markedKind(mark, couldGroup(firstByte, before, after)), select(PADDED, INTEGER, padded), marked);
}
