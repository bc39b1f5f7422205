// Finds where the last whole record of a buffer ends, looking only at quotes and line ends.
import { LINES, OPEN_QUOTE, RECORDS } from "../../layout/records";
import { byteAt, CR, LF, opensCell, QUOTE, setWord, structureIn64, word } from "./bytes";
import { frameRegularRecords, regularEnd } from "./regular";

/** Returns the length of the whole records, at most `limit` of them. A CR in the last byte may yet get its LF. */
export function frameRecords(start: usize, end: usize, delimiter: i32, limit: u32, report: usize): u32 {
  const quotes = i8x16.splat(i8(QUOTE));
  frameRegularRecords(start, limit < u32.MAX_VALUE ? start : end, delimiter, report);
  let framed = regularEnd;
  let records = u32(word(report, RECORDS));
  let lines = i32(word(report, LINES));
  let framedLines = lines;
  let opened: usize = 0;
  let escaped: usize = 0;
  for (let base = framed; base < end && records < limit; base += 64) {
    for (let bits = inline.always(structureIn64(base, quotes, quotes)); bits; bits &= bits - 1) {
      const at = base + usize(ctz(bits));
      if (at >= end) break;
      const byte = byteAt(at);
      if (byte == QUOTE) {
        if (!opened) opened = inline.always(opensCell(at, start, delimiter)) ? at : 0;
        else if (at == escaped) continue;
        else if (at + 1 < end && byteAt(at + 1) == QUOTE) escaped = at + 1;
        else opened = 0;
      } else if (byte == LF || (at + 1 < end && byteAt(at + 1) != LF)) {
        lines++;
        if (opened) continue;
        framed = at + 1;
        framedLines = lines;
        if (++records == limit) break;
      }
    }
  }
  setWord(report, RECORDS, records);
  setWord(report, LINES, framedLines);
  setWord(report, OPEN_QUOTE, opened);
  return u32(framed - start);
}

/** For messages: the line ends before `end`. */
export function countLines(start: usize, end: usize): i32 {
  let lines = 0;
  for (let at = start; at < end; at++) lines += i32(byteAt(at) == LF || (byteAt(at) == CR && byteAt(at + 1) != LF));
  return lines;
}
