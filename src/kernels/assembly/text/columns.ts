// Reads split records column by column, so that neighbouring cells take the same branches.
import { BLANK, BLANKS, CENSUS_SLOTS, KINDS, TEXT, TEXTS } from "../../layout/cells";
import { byteAt, QUOTE, setWord, word } from "./bytes";
import { cellIm, cellRe, decimalMark, isMissingNumber, readCell } from "./cell";
import { readShortNumber, shortValue } from "./short-number";

function readColumn(
  bounds: usize,
  boundsStride: usize,
  records: i32,
  index: usize,
  width: usize,
  re: usize,
  im: usize,
  blanks: usize,
  census: usize,
): void {
  const mark = decimalMark;
  let kinds = 0;
  for (let record = 0; record < records; record++, bounds += boundsStride, index += width) {
    const start = word(bounds, 0) + 1;
    const end = word(bounds, 1);
    const quotes = usize(byteAt(start) == QUOTE && byteAt(end - 1) == QUOTE);
    let kind = inline.always(readShortNumber(start + quotes, end - quotes, mark));
    let real = shortValue;
    let imaginary: f64 = 0;
    if (!kind || isMissingNumber(real)) {
      kind = readCell(start, end);
      real = cellRe;
      imaginary = cellIm;
      if (kind == TEXT) setWord(census, TEXTS, word(census, TEXTS) + 1);
      if (kind == BLANK) setWord(census, BLANKS, word(census, BLANKS) + 1);
      if (kind == BLANK && re) store<u8>(blanks + index, 1);
    }
    kinds |= kind;
    if (re) store<f64>(re + (index << 3), real);
    if (im) store<f64>(im + (index << 3), imaginary);
  }
  setWord(census, KINDS, kinds);
}

/**
 * Takes a census of the listed columns. The first `valueCount` of them also become rows of values in `re`, and in
 * `im` unless it is 0, with a 1 in `blanks` for each missing cell. `blanks` and `census` start as zeros.
 */
export function readColumns(
  bounds: usize,
  records: i32,
  width: i32,
  columns: usize,
  columnCount: i32,
  valueCount: i32,
  re: usize,
  im: usize,
  blanks: usize,
  census: usize,
): void {
  for (let slot = 0; slot < columnCount; slot++, census += CENSUS_SLOTS * 4) {
    const kept = slot < valueCount;
    const first = bounds + (word(columns, slot) << 2);
    readColumn(first, usize(width + 1) << 2, records, slot, valueCount, kept ? re : 0, kept ? im : 0, blanks, census);
  }
}
