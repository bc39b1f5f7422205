// Writes a block of records again with new numbers. Every other byte is copied.
import { STAGED_VALUES } from "../../layout/cells";
import { byteAt, copy, put, QUOTE, word } from "./bytes";
import { contentEnd, contentQuoted, contentStart, findContent, isBare } from "./content";
import { printedMark, printValue, stageValues } from "./print-value";

/** A real column stays real beside a complex one, unless its value has gained an imaginary part. */
function imaginaryPlane(im: usize, index: i32, isComplex: usize): usize {
  return byteAt(isComplex) || abs(load<f64>(im + (usize(index) << 3))) > 0 ? im : 0;
}

/** Quotes are for a bare cell in a file whose decimal mark is also its delimiter. */
function printCell(re: usize, im: usize, index: i32, isComplex: usize, addQuotes: bool, out: usize): usize {
  if (addQuotes) out = put(out, QUOTE);
  out = printValue(re, im ? imaginaryPlane(im, index, isComplex) : 0, index, out);
  return addQuotes ? put(out, QUOTE) : out;
}

/** Stages whole rows from this one on, and returns the first that it leaves. */
function stageRows(re: usize, im: usize, record: i32, records: i32, valueCount: i32): i32 {
  const rows = min(max(STAGED_VALUES / valueCount, 1), records - record);
  stageValues(re, im, record * valueCount, rows * valueCount);
  return record + rows;
}

/** `places` holds a pair for each value of a row, by ascending column: the column, and the value's place in the row. */
export function replaceCells(
  start: usize,
  end: usize,
  bounds: usize,
  records: i32,
  width: i32,
  delimiter: i32,
  places: usize,
  valueCount: i32,
  re: usize,
  im: usize,
  blanks: usize,
  complexSlots: usize,
  out: usize,
): usize {
  const needsQuotes = printedMark == delimiter;
  let copied = start;
  for (let record = 0, staged = 0; record < records; record++, bounds += usize(width + 1) << 2) {
    if (record == staged) staged = stageRows(re, im, record, records, valueCount);
    for (let pair = 0; pair < 2 * valueCount; pair += 2) {
      const slot = word(places, pair + 1);
      const index = record * valueCount + i32(slot);
      if (byteAt(blanks + index)) continue;
      const column = i32(word(places, pair));
      let from = word(bounds, column) + 1;
      let to = word(bounds, column + 1);
      let quoted = false;
      if (byteAt(from) == QUOTE && byteAt(to - 1) == QUOTE) {
        quoted = true;
        from++;
        to--;
      }
      if (!isBare(byteAt(from)) || !isBare(byteAt(to - 1))) {
        findContent(from, to);
        from = contentStart;
        to = contentEnd;
        quoted = quoted || contentQuoted;
      }
      out = copy(copied, from, out);
      if (im | usize(needsQuotes)) out = printCell(re, im, index, complexSlots + slot, needsQuotes && !quoted, out);
      else out = inline.always(printValue(re, 0, index, out));
      copied = to;
    }
  }
  return copy(copied, end, out);
}

/** Adds a cell for each of `columns` after the first `usedWidth` cells. A missing cell keeps its spelling. */
export function appendCells(
  start: usize,
  end: usize,
  bounds: usize,
  records: i32,
  width: i32,
  usedWidth: i32,
  delimiter: i32,
  columns: usize,
  valueCount: i32,
  re: usize,
  im: usize,
  blanks: usize,
  complexSlots: usize,
  out: usize,
): usize {
  let copied = start;
  for (let record = 0, staged = 0, index = 0; record < records; record++, bounds += usize(width + 1) << 2) {
    if (record == staged) staged = stageRows(re, im, record, records, valueCount);
    out = copy(copied, word(bounds, usedWidth), out);
    copied = word(bounds, usedWidth);
    for (let cell = usedWidth; word(bounds, cell - 1) == copied; cell--) out = put(out, delimiter);
    for (let slot = 0; slot < valueCount; slot++, index++) {
      out = put(out, delimiter);
      if (byteAt(blanks + index)) {
        const column = i32(word(columns, slot));
        const to = word(bounds, column + 1);
        out = copy(min(word(bounds, column) + 1, to), to, out);
      } else {
        out = printCell(re, im, index, complexSlots + slot, printedMark == delimiter, out);
      }
    }
  }
  return copy(copied, end, out);
}
