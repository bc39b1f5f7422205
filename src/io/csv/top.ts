/** Reads the first lines of a text, as many as it takes to tell how the table is written. */
import { dataError, limitError } from "../../core/errors";
import type { Task } from "../../core/task";
import { hasEnded, type Input } from "../bytes/input";
import { LARGEST_RECORD, recordTooLong } from "./framer";

const SAMPLE_BYTES = 1 << 16;
/** The sample grows until it has this many lines of the table; of very long lines, three are enough. */
const WANTED_LINES = 12;
const FEWEST_LINES = 3;
const MOST_LINES = 1000;
const MOST_LINES_ABOVE = 1_000_000;
const LONG_SAMPLE = 1 << 18;
/** A program that took the mark for text writes a second one. */
const BYTE_ORDER_MARKS = /^(\xef\xbb\xbf)*/;
export const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t]*$/i;
/** Never data. `#id,x`, `#N/A,1` and `# of cars` may be, and are judged with the rows. */
export const COMMENT = /^[ \t]*#( (?!of )|#|$)/;
const [TAB, LF, CR, SPACE] = [9, 10, 13, 32];
/** Enough of a line to tell what kind it is. */
const OPENING_BYTES = 256;

/** A line of the input, without its line end. */
export interface Span {
  start: number;
  end: number;
}

export interface Top {
  bytes: Buffer;
  /** The lines from the first that may belong to the table, which is `lines[0]`. */
  lines: Span[];
  firstLine: number;
  /** Where the line after those starts. */
  rest: number;
  separatorLine?: Span;
  lastComment?: Span;
}

const tooFarDown = (): Error =>
  limitError("the table doesn't start within the limit of 1,000,000 lines or 64 MiB; cut the top off with tail");

/** A stray NUL doesn't make text binary. In random bytes, one in ten is a control character. */
function isBinary(bytes: Buffer): boolean {
  return (
    bytes.includes(0) &&
    bytes.filter((byte) => byte < TAB || (byte > CR && byte < SPACE)).length > 1 + bytes.length / 50
  );
}

function isBlank(bytes: Buffer, { start, end }: Span): boolean {
  while (start < end && (bytes[start] === SPACE || bytes[start] === TAB)) start++;
  return start === end;
}

/** Whether a line can't be part of the table. What is wanted of it later is noted. */
function passOver(top: Top, line: Span, skipRows: number): boolean {
  if (isBlank(top.bytes, line)) return true;
  const opening = top.bytes.toString("latin1", line.start, Math.min(line.end, line.start + OPENING_BYTES));
  if (top.firstLine === 1 && SEPARATOR_LINE.test(opening)) top.separatorLine = line;
  else if (top.firstLine <= skipRows) return true;
  else if (COMMENT.test(opening)) top.lastComment = line;
  else return false;
  return true;
}

function scanTop(bytes: Buffer, ended: boolean, skipRows: number): Top {
  const marks = BYTE_ORDER_MARKS.exec(bytes.toString("latin1", 0, OPENING_BYTES))?.[0] ?? "";
  const top: Top = { bytes, lines: [], firstLine: 1, rest: marks.length };
  const next = (byte: number): number => (bytes[top.rest] === byte ? top.rest : bytes.indexOf(byte, top.rest) >>> 0);
  for (let lf = next(LF), cr = next(CR); top.rest < bytes.length && top.lines.length < MOST_LINES;) {
    if (lf < top.rest) lf = next(LF);
    if (cr < top.rest) cr = next(CR);
    const line = { start: top.rest, end: Math.min(lf, cr, bytes.length) };
    if (!ended && line.end >= bytes.length - Number(line.end === cr)) break;
    if (line.end - line.start > LARGEST_RECORD) break;
    top.rest = Math.min(line.end + (line.end === cr && lf === cr + 1 ? 2 : 1), bytes.length);
    if (top.lines.length === 0 && passOver(top, line, skipRows)) {
      if (++top.firstLine > MOST_LINES_ABOVE + 1) throw tooFarDown();
      continue;
    }
    top.lines.push(line);
    if (top.lines.length >= FEWEST_LINES && top.rest - top.lines[0].start > LONG_SAMPLE) break;
  }
  return top;
}

/** An `eager` reader makes do with what has come when a pipe pauses. */
export function* readTop(input: Input, skipRows: number, eager: boolean): Task<Top> {
  let buffer = Buffer.allocUnsafe(SAMPLE_BYTES);
  for (let filled = 0, wanted = SAMPLE_BYTES; ;) {
    filled += yield* input.read(filled, buffer.subarray(filled, wanted), eager);
    const paused = filled < wanted && !hasEnded(input, filled);
    const ended = filled < wanted && !paused;
    if (isBinary(buffer.subarray(0, Math.min(filled, SAMPLE_BYTES)))) {
      throw dataError("this is binary data, not text, NPY or NPZ; for text in UTF-16, give --encoding");
    }
    const top = scanTop(buffer.subarray(0, filled), ended, skipRows);
    const enough = paused ? 2 : filled > LONG_SAMPLE ? FEWEST_LINES : WANTED_LINES;
    const exhausted = filled > LARGEST_RECORD;
    if (top.lines.length >= (exhausted ? 1 : ended ? 0 : enough)) return top;
    if (exhausted) throw top.rest > LARGEST_RECORD / 2 ? tooFarDown() : recordTooLong(top.firstLine, false);
    if (paused) continue;
    // Untouched pages cost nothing, so the buffer grows only once.
    if (buffer.length === SAMPLE_BYTES) buffer.copy((buffer = Buffer.allocUnsafe(LARGEST_RECORD + SAMPLE_BYTES)));
    wanted = Math.min(2 * wanted, buffer.length);
  }
}
