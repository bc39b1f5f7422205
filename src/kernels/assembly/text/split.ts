// Splits records of any kind into cells by walking a bit mask of the structural bytes, 64 at a time.
// A record has width + 1 bounds, and its cell i is the bytes after bound i and before bound i + 1.
import { FAULT, FAULT_AT, FAULT_WIDTH, SPACES, UNCLOSED_QUOTE, WRONG_WIDTH } from "../../layout/records";
import { byteAt, CR, HASH, isDelimiter, isLineEnd, isSpace, LF, opensCell, QUOTE } from "./bytes";
import { isBlank, setWord, SPACE, structureIn64, TAB } from "./bytes";
import { regularEnd, splitRegularRecords } from "./regular";

/** After a record that isn't regular, so many lines are split one sign at a time. */
const CAREFUL_LINES = 64;
/** Starts a comment even where its width is a record's. `###` doesn't: it is a spreadsheet's number that didn't fit. */
const HASH_SPACE = HASH | (SPACE << 8);

/** As isBlank, but `""` is empty too. */
function holdsNothing(start: usize, end: usize, delimiter: i32): bool {
  for (let at = start; at < end; at++) if (byteAt(at) != QUOTE && !isBlank(at, at + 1, delimiter)) return false;
  return true;
}

function endsCell(at: usize, delimiter: i32): bool {
  while (isSpace(byteAt(at)) && !isDelimiter(byteAt(at), delimiter)) at++;
  return isDelimiter(byteAt(at), delimiter) || isLineEnd(byteAt(at));
}

/** Asked only of a line of the wrong width: `#1,5` is a short record, not a comment. */
function isComment(start: usize, cells: i32): bool {
  return byteAt(start) == HASH && (cells == 1 || byteAt(start + 1) == SPACE || byteAt(start + 1) == HASH);
}

function fail(report: usize, fault: i32, at: usize, cells: i32): void {
  setWord(report, FAULT, fault);
  setWord(report, FAULT_AT, at);
  setWord(report, FAULT_WIDTH, cells);
}

/** Where `splitAnyRecords` left off, or 0 if there is no more to do. */
let restStart: usize = 0;

export function splitAnyRecords(
  start: usize,
  end: usize,
  delimiter: i32,
  width: i32,
  leastWidth: i32,
  bounds: usize,
  report: usize,
): i32 {
  const spaced = delimiter == SPACES;
  const first = i8x16.splat(i8(delimiter));
  const second = i8x16.splat(i8(spaced ? TAB : delimiter));
  const anyLineFits = spaced || width == 1;
  restStart = 0;
  let lines = 0;
  let records = 0;
  let cells = 0;
  let recordStart = start;
  let cellStart = start;
  let opened: usize = 0;
  let escaped: usize = 0;
  let spansLines = false;
  for (let base = start; base <= end; base += 64) {
    for (let bits = inline.always(structureIn64(base, first, second)); bits; bits &= bits - 1) {
      const at = base + usize(ctz(bits));
      const byte = byteAt(at);
      if (opened) {
        if (byte != QUOTE) {
          if (isLineEnd(byte)) spansLines = true;
          if (at < end) continue;
        } else if (at == escaped) {
          continue;
        } else if (byteAt(at + 1) == QUOTE) {
          escaped = at + 1;
          continue;
        } else if (!spansLines || endsCell(at + 1, delimiter)) {
          opened = 0;
          continue;
        }
        // Text straight after a quote that closes lines later: the two quotes are not a pair.
        fail(report, UNCLOSED_QUOTE, opened, 0);
        return records;
      }
      if (byte == QUOTE) {
        if (at == cellStart || opensCell(at, cellStart, delimiter)) opened = at;
        spansLines = false;
        continue;
      }
      if (!spaced || at > cellStart) {
        if (++cells <= width) setWord(bounds, cells, at);
      }
      cellStart = at + 1;
      if (byte != LF && byte != CR) continue;

      if (!isBlank(recordStart, at, delimiter)) {
        const fits = cells > width ? holdsNothing(load<u32>(bounds + 4 * width), at, delimiter) : cells >= leastWidth;
        if (fits && !(anyLineFits && load<u16>(recordStart) == HASH_SPACE)) {
          setWord(bounds, 0, recordStart - 1);
          for (; cells < width; cells++) setWord(bounds, cells + 1, load<u32>(bounds + 4 * cells));
          bounds += usize(width + 1) << 2;
          records++;
        } else if (!isComment(recordStart, cells)) {
          fail(report, WRONG_WIDTH, recordStart, cells);
          return records;
        }
      }
      if (at == end) return records;
      if (++lines >= CAREFUL_LINES && !spaced && byteAt(cellStart) != LF) {
        restStart = cellStart;
        return records;
      }
      cells = 0;
      recordStart = cellStart;
    }
  }
  return records;
}

/**
 * Returns the number of records before the end or the first fault. A record needs `leastWidth` cells, and any after
 * `width` must be empty. The byte at `end` is overwritten.
 */
export function splitRecords(
  start: usize,
  end: usize,
  delimiter: i32,
  width: i32,
  leastWidth: i32,
  bounds: usize,
  report: usize,
): i32 {
  const rowBytes = usize(width + 1) << 2;
  store<u8>(end, LF);
  setWord(report, FAULT, 0);
  let records = 0;
  for (; start; start = restStart) {
    if (delimiter != SPACES) {
      records += splitRegularRecords(start, end, delimiter, width, bounds + usize(records) * rowBytes);
      start = regularEnd;
    }
    records += splitAnyRecords(start, end, delimiter, width, leastWidth, bounds + usize(records) * rowBytes, report);
  }
  return records;
}
