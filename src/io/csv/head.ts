/** Reads the top of a text, and works out its dialect, its names, and where its data starts. */
import type { Context } from "../../core/context";
import { dataError } from "../../core/errors";
import { quote } from "../../core/phrases";
import type { Task } from "../../core/task";
import { hasEnded, type Input } from "../bytes/input";
import { type Dialect, NO_DELIMITER, type Overrides, readDelimiter } from "./dialect";
import { decodeText, type Encoding, spellings } from "./encoding";
import { LARGEST_RECORD, recordTooLong } from "./framer";
import { isDoubtful, isHeader, isUnitsRow } from "./header-row";
import { guessLayout, type Layout, layoutFor } from "./layout";
import { checkWidth, isWord, type Row, sampleRows } from "./sample";

const SAMPLE_BYTES = 1 << 16;
/** The sample grows until it has this many lines of the table; of very long lines, three are enough. */
const WANTED_LINES = 12;
const FEWEST_LINES = 3;
const MOST_LINES = 1000;
const LONG_SAMPLE = 1 << 18;
const BYTE_ORDER_MARK = "\xef\xbb\xbf";
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t]*$/i;
/** Never data. `#id,x` and `#N/A,1` may be, and are judged with the rows. */
const COMMENT_OR_BLANK = /^[ \t]*(#([ #\t]|$)|$)/;

/** A line of the input, without its line end. */
export interface Span {
  start: number;
  end: number;
}

export interface Head {
  dialect: Dialect;
  names?: string[];
  /** The input up to the first row of data. */
  bytes: Buffer;
  separatorLine?: Span;
  headerLine?: Span;
  unitsLine?: Span;
  /** The 1-based line where the data starts. */
  bodyLine: number;
  /** The first rows of data. */
  sample: Row[];
}

interface Top {
  bytes: Buffer;
  /** The lines from the first that may belong to the table, which is `lines[0]`. */
  lines: Span[];
  firstLine: number;
  /** Where the line after those starts. */
  rest: number;
  separatorLine?: Span;
  lastComment?: Span;
}

/** Splits into lines, passing over those that can't be part of the table. */
function scanTop(bytes: Buffer, ended: boolean, skipRows: number): Top {
  const top: Top = { bytes, lines: [], firstLine: 1, rest: bytes.toString("latin1", 0, 3) === BYTE_ORDER_MARK ? 3 : 0 };
  const next = (byte: number): number => bytes.indexOf(byte, top.rest) >>> 0;
  for (let [lf, cr] = [next(10), next(13)]; top.rest < bytes.length && top.lines.length < MOST_LINES;) {
    [lf, cr] = [lf < top.rest ? next(10) : lf, cr < top.rest ? next(13) : cr];
    const line = { start: top.rest, end: Math.min(lf, cr, bytes.length) };
    if (!ended && line.end >= bytes.length - Number(line.end === cr)) break;
    top.rest = Math.min(line.end + (line.end === cr && lf === cr + 1 ? 2 : 1), bytes.length);
    const opening =
      top.lines.length > 0 ? undefined : bytes.toString("latin1", line.start, Math.min(line.end, line.start + 256));
    if (opening === undefined) top.lines.push(line);
    else if (top.firstLine === 1 && SEPARATOR_LINE.test(opening)) top.separatorLine = line;
    else if (top.firstLine <= skipRows) top.lastComment = undefined;
    else if (!COMMENT_OR_BLANK.test(opening) || (opening.length === 256 && !opening.includes("#")))
      top.lines.push(line);
    else if (opening.includes("#")) top.lastComment = line;
    if (top.lines.length === 0) top.firstLine++;
    else if (top.lines.length >= FEWEST_LINES && top.rest - top.lines[0].start > LONG_SAMPLE) break;
  }
  return top;
}

/** An `eager` reader makes do with what has come when a pipe pauses. */
function* readTop(input: Input, skipRows: number, eager: boolean): Task<Top> {
  let buffer = Buffer.allocUnsafe(SAMPLE_BYTES);
  for (let filled = 0, wanted = SAMPLE_BYTES; ;) {
    filled += yield* input.read(filled, buffer.subarray(filled, wanted), eager);
    const paused = filled < wanted && !hasEnded(input, filled);
    const ended = filled < wanted && !paused;
    if (buffer.subarray(0, Math.min(filled, SAMPLE_BYTES)).includes(0)) {
      throw dataError("this is binary data, not text, NPY or NPZ; for text in UTF-16, give --encoding");
    }
    const top = scanTop(buffer.subarray(0, filled), ended, skipRows);
    const enough = paused ? 2 : filled > LONG_SAMPLE ? FEWEST_LINES : WANTED_LINES;
    if (ended || top.lines.length >= enough || (filled > LARGEST_RECORD && top.lines.length > 0)) return top;
    if (filled > LARGEST_RECORD) throw recordTooLong(top.firstLine, false);
    if (paused) continue;
    // Untouched pages cost nothing, so the buffer grows only once.
    if (buffer.length === SAMPLE_BYTES) buffer.copy((buffer = Buffer.allocUnsafe(LARGEST_RECORD + SAMPLE_BYTES)));
    wanted = Math.min(2 * wanted, buffer.length);
  }
}

function findLayout({ bytes, lines, separatorLine }: Top, overrides: Overrides, missing: string[]): Layout {
  const textOf = ({ start, end }: Span): string => bytes.toString("latin1", start, end);
  // Comments are blanked, as their quotes and delimiters mean nothing.
  const text = lines
    .map((line) => `${textOf(line).replace(/^#[ #][^]*/, (comment) => (comment.includes('"') ? comment : ""))}\n`)
    .join("");
  const declared = separatorLine && readDelimiter(SEPARATOR_LINE.exec(textOf(separatorLine))?.[1]);
  const delimiter = overrides.delimiter ?? declared;
  const findTitles = overrides.skipRows === undefined;
  if (delimiter) return layoutFor(text, delimiter, missing, findTitles);
  const guessed = guessLayout(text, missing, findTitles);
  if (guessed.delimiter !== "," || overrides.decimal !== "," || guessed.width !== 2) return guessed;
  const whole = layoutFor(text, NO_DELIMITER, missing, findTitles);
  return whole.rows.every(({ kinds }) => !isWord(kinds[0])) ? whole : guessed;
}

/** With `--header`, names that `numpy.savetxt` wrote as a comment are the header. */
function commentedNames({ bytes, lastComment }: Top, { delimiter, rows }: Layout): string[] | undefined {
  const text = lastComment && bytes.toString("latin1", lastComment.start, lastComment.end).replace(/^[\s#]+/, "");
  const row = text ? sampleRows(`${text}\n`, delimiter, []).at(0) : undefined;
  return row?.used === rows[0].used ? row.cells : undefined;
}

export function* readHead(
  input: Input,
  encoding: Encoding,
  overrides: Overrides,
  eager: boolean,
  context: Context,
): Task<Head> {
  const top = yield* readTop(input, overrides.skipRows ?? 0, eager);
  const missing = overrides.missing.flatMap((word) => spellings(word, encoding));
  const layout = findLayout(top, overrides, missing);
  const [first, ...body] = layout.rows;
  if (!first)
    throw dataError(
      `the input is empty${overrides.skipRows ? " after --skip-rows" : top.lastComment ? " but for comments" : ""}`,
    );
  const lineOf = (row: Row): number => top.firstLine + row.line;
  const spanOf = (row: Row): Span => ({ start: top.lines[row.line].start, end: top.lines[row.endLine - 1].end });
  const decode = (cell: string): string =>
    /[\x80-\xff]/.test(cell) ? decodeText(Buffer.from(cell, "latin1"), encoding) : cell;
  if (first.unclosed) throw dataError(`line ${lineOf(first)}: a quote opens here and never closes`);
  checkWidth(first.cells.length);

  const looksLikeHeader = isHeader(first, body);
  if (overrides.header === undefined && isDoubtful(first, body, looksLikeHeader)) {
    const taken = looksLikeHeader ? "the header" : "data";
    context.warn(
      `line ${lineOf(first)} could be a header or data, and is read as ${taken}; settle it with --header or --no-header`,
    );
  }
  const commented =
    overrides.header && !looksLikeHeader && layout.titles.length === 0 ? commentedNames(top, layout) : undefined;
  const header = !commented && (overrides.header ?? looksLikeHeader) ? first : undefined;
  const units = header && body.length > 1 && isUnitsRow(body[0], body.slice(1), decode) ? body[0] : undefined;
  if (units) {
    context.warn(
      `line ${lineOf(units)} looks like a row of units (${quote(decode(units.cells.join(", ")))}), so it is not read as data`,
    );
  }

  const sample = layout.rows.slice(Number(!!header) + Number(!!units));
  const leastWidth = Math.max(
    header ? header.used : Math.min(first.cells.length, Math.max(...sample.map(({ used }) => used))),
    1,
  );
  const width = Math.min(first.cells.length, Math.max(leastWidth, ...sample.map(({ cells }) => cells.length)));
  const bodyLine = (units ?? header)?.endLine ?? first.line;
  return {
    dialect: { delimiter: layout.delimiter, mark: overrides.decimal ?? ".", width, leastWidth, missing },
    names: (commented ?? header?.cells)?.concat(Array(width).fill("")).slice(0, width).map(decode),
    bytes: Buffer.from(top.bytes.subarray(0, top.lines.at(bodyLine)?.start ?? top.rest)),
    separatorLine: top.separatorLine,
    headerLine: header ? spanOf(header) : commented && top.lastComment,
    unitsLine: units && spanOf(units),
    bodyLine: top.firstLine + bodyLine,
    sample,
  };
}
