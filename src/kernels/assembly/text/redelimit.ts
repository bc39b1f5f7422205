// Changes the delimiter of whole records, and quotes the cells that hold the new one.
import { SPACES } from "../../layout/records";
import { byteAt, copy, isDelimiter, isLineEnd, isSpace, put, QUOTE } from "./bytes";

function afterClosingQuote(opening: usize, end: usize): usize {
  let at = opening + 1;
  while (at < end && (byteAt(at) != QUOTE || (at + 1 < end && byteAt(at + 1) == QUOTE))) {
    at += byteAt(at) == QUOTE ? 2 : 1;
  }
  return min(at + 1, end);
}

function copyQuoted(start: usize, end: usize, out: usize): usize {
  out = put(out, QUOTE);
  for (let at = start; at < end; at++) {
    if (byteAt(at) == QUOTE) out = put(out, QUOTE);
    out = put(out, byteAt(at));
  }
  return put(out, QUOTE);
}

function skipPadding(at: usize, end: usize, delimiter: i32): usize {
  while (at < end && isSpace(byteAt(at)) && (delimiter == SPACES || byteAt(at) != delimiter)) at++;
  return at;
}

/** `out` needs three times the length. */
export function redelimit(start: usize, end: usize, from: i32, to: i32, out: usize): usize {
  for (let at = start; at < end; at++) {
    const content = skipPadding(at, end, from);
    const cell = from == SPACES ? content : at;
    const quoted = content < end && byteAt(content) == QUOTE;
    let clashes = false;
    at = quoted ? afterClosingQuote(content, end) : cell;
    for (; at < end && !isDelimiter(byteAt(at), from) && !isLineEnd(byteAt(at)); at++) {
      clashes = clashes || byteAt(at) == to;
    }
    out = clashes ? copyQuoted(cell, at, out) : copy(cell, at, out);
    if (from == SPACES) {
      at = skipPadding(at, end, from);
      if (at < end && !isLineEnd(byteAt(at))) at--;
    }
    if (at < end) out = put(out, isLineEnd(byteAt(at)) ? byteAt(at) : to);
  }
  return out;
}
