// The common cell: a minus sign or none, then up to 15 digits with one mark or none. It is read as one vector, and a
// run of such cells in one loop without calls. With so few digits, one division rounds correctly (Clinger).
import { INTEGER, PADDED, SHAPE_TABLE_BYTES } from "../../layout/cells";
import { byteAt, MINUS, QUOTE, word, ZERO } from "./bytes";
import { HUNDREDS, MYRIADS, NINES, nonDigits, sixteenDigits, tailMask, TENS, vector, ZEROS } from "./digit-vectors";
import { couldGroup, markedKind } from "./marks";
import { exactPower } from "./wide";

const LONGEST: u32 = 15;

/** The kinds of the cells in the last run. */
export let runKinds = 0;

/** `tail` counts the mark and the digits after it. */
function shapeIndex(length: i32, tail: i32, zeroFirst: i32, negative: i32): i32 {
  return (length << 6) + (tail << 2) + (zeroFirst << 1) + negative;
}

/** Tabulates the kind of each shape of cell. 0 is no number. */
export function fillShapeTable(table: usize, mark: i32): void {
  for (let index = 0; index < SHAPE_TABLE_BYTES; index++) {
    const length = index >> 6;
    const tail = (index >> 2) & 15;
    const firstByte = index & 2 ? ZERO : ZERO + 1;
    const integerKind = (index & 3) == 2 && length > 1 ? PADDED : INTEGER;
    const kind = tail ? markedKind(mark, couldGroup(firstByte, length - tail, tail - 1)) : integerKind;
    store<u8>(table + index, length > min(tail, 1) ? kind : 0);
  }
}

/** Reads down a column until a cell has another form, and returns how many it read. */
export function readShortRun(
  bounds: usize,
  boundsStride: usize,
  count: i32,
  out: usize,
  outStride: usize,
  mark: i32,
  shapes: usize,
  quoted: bool,
): i32 {
  const zeros = vector(ZEROS);
  const nines = vector(NINES);
  const tens = vector(TENS);
  const hundreds = vector(HUNDREDS);
  const myriads = vector(MYRIADS);
  let kinds = 0;
  let left = count;
  for (; left > 0; left--, bounds += boundsStride, out += outStride) {
    let start = word(bounds, 0) + 1;
    let end = word(bounds, 1);
    if (quoted && (byteAt(start++) != QUOTE || byteAt(--end) != QUOTE)) break;
    const negative = i32(byteAt(start) == MINUS);
    const length = i32(end - start) - negative;
    if (u32(length) > LONGEST) break;

    const digits = v128.and(i8x16.sub(v128.load(end - 16), zeros), tailMask(length));
    const others = nonDigits(digits, nines);
    const tail = 16 - ctz(others | 0x10000);
    if ((others & (others - 1)) | (tail & -i32(byteAt(end - tail) != mark))) break;
    const kind = byteAt(shapes + shapeIndex(length, tail, i32(byteAt(start + negative) == ZERO), negative));
    if (!kind) break;
    kinds |= kind;

    // The digits before the mark move up over it. Without a mark, all 16 bytes stay.
    const moved = i8x16.shuffle(digits, i32x4.splat(0), 16, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14);
    const after = tail - 1;
    const joined = v128.bitselect(digits, moved, tailMask(min(u32(after), 16)));
    const magnitude = f64(sixteenDigits(joined, tens, hundreds, myriads)) / exactPower(max(after, 0));
    store<u64>(out, reinterpret<u64>(magnitude) | (u64(negative) << 63));
  }
  runKinds = kinds;
  return count - left;
}
