/** The first rows of a text, as papaparse reads them under one delimiter. */
import Papa from "papaparse";
import { limitError } from "../../core/errors";
import { BLANK } from "../../kernels/layout/cells";
import { kindsOf, NUMBERS } from "./cells";
import { NO_DELIMITER, SPACES } from "./dialect";

const MOST_COLUMNS = 1_000_000;
const MOST_ROWS = 200;
/** Stands for "no delimiter": no latin1 string has it. */
const ABSENT = "\u0100";

export interface Row {
  /** Bytes in latin1 strings, without outer spaces. */
  cells: string[];
  kinds: number[];
  /** The cells up to the last that isn't empty. */
  used: number;
  /** Its first line and the one after its last, counted in the sample. */
  line: number;
  endLine: number;
  afterBlank: boolean;
  opensQuoted: boolean;
  /** A space follows each delimiter, as in a sentence. */
  isProse: boolean;
  /** A quote opens in it and never closes. */
  unclosed: boolean;
}

export const isNumber = (kind: number): boolean => (kind & NUMBERS) !== 0;
export const isWord = (kind: number): boolean => kind !== BLANK && !isNumber(kind);

export function checkWidth(width: number): void {
  if (width > MOST_COLUMNS) throw limitError("a row has more columns than the limit of 1,000,000");
}

function countLines(text: string, from: number, to: number): number {
  let count = 0;
  for (let at = text.indexOf("\n", from); at >= 0 && at < to; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

/** The index after the quote that closes this one, or 0. A pattern would overflow the stack on many doubled quotes. */
function afterClosingQuote(text: string, opening: number): number {
  let at = text.indexOf('"', opening + 1);
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
  return at + 1;
}

/**
 * Rewrites what the scanner allows and papaparse doesn't: runs of spaces, spaces around quotes, and text after a
 * closing quote.
 */
function regularize(text: string, delimiter: string): string {
  const spaced = delimiter === SPACES;
  const sign = spaced ? " \\t" : `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const padding = delimiter === "\t" ? " *" : spaced ? "" : "[ \\t]*";
  const opening = new RegExp(`(?<![^${sign}\\n])${padding}"`, "g");
  const cellEnd = new RegExp(`[${sign}\\n]|$`, "g");
  const unquoted = (part: string): string => (spaced ? part.replace(/[ \t]+/g, " ") : part);
  const parts: string[] = [];
  let copied = 0;
  for (let match; text.includes('"', copied) && (match = opening.exec(text)); opening.lastIndex = copied) {
    const start = opening.lastIndex - 1;
    const end = (cellEnd.lastIndex = afterClosingQuote(text, start));
    if (end === 0) break;
    parts.push(unquoted(text.slice(copied, match.index)));
    copied = cellEnd.exec(text)?.index ?? text.length;
    const isPlain = text.slice(end, copied).trim() === "";
    parts.push(isPlain ? text.slice(start, end) : `"${text.slice(start, copied).replaceAll('"', '""')}"`);
  }
  const regular = parts.join("") + unquoted(text.slice(copied));
  return spaced ? regular.replace(/^ | $/gm, "") : regular;
}

/** Before papaparse makes a string of each cell. Delimiters between quotes don't count. */
function checkFirstWidth(text: string, delimiter: string): void {
  const end = text.indexOf("\n");
  let [width, quoted] = [1, false];
  for (let at = 0; end >= MOST_COLUMNS && at < end && width <= MOST_COLUMNS; at++) {
    if (text[at] === '"') quoted = !quoted;
    else if (text[at] === delimiter && !quoted) width++;
  }
  checkWidth(width);
}

function trimSpaces(cell: string): string {
  let [start, end] = [0, cell.length];
  while (cell[start] === " " || cell[start] === "\t") start++;
  while (end > start && (cell[end - 1] === " " || cell[end - 1] === "\t")) end--;
  return cell.slice(start, end);
}

/** `text` has whole lines, which end in LF. Blank rows are left out. */
export function sampleRows(text: string, given: string, missing: string[]): Row[] {
  const delimiter = given === NO_DELIMITER ? ABSENT : given;
  const regular = regularize(text, delimiter);
  checkFirstWidth(regular, delimiter);
  const rows: Omit<Row, "kinds">[] = [];
  let [line, cursor, afterBlank] = [0, 0, false];
  Papa.parse<string[]>(regular, {
    delimiter,
    newline: "\n",
    fastMode: false,
    step({ data, errors, meta }, parser) {
      const cells = data.map(trimSpaces);
      const used = cells.findLastIndex((cell) => cell !== "" && cell !== "\x1a") + 1;
      const endLine = line + countLines(regular, cursor, meta.cursor);
      const unclosed = errors.some(({ code }) => code === "MissingQuotes");
      const opensQuoted = regular[cursor] === '"';
      const isProse = used > 1 && data.every((cell, column) => cell.startsWith(" ") === column > 0);
      if (used > 0 || regular.slice(cursor, meta.cursor).includes('"'))
        rows.push({ cells, used, line, endLine, afterBlank, opensQuoted, isProse, unclosed });
      [line, cursor, afterBlank] = [endLine, meta.cursor, used === 0];
      if (rows.length === MOST_ROWS) parser.abort();
    },
  });
  const kinds = kindsOf(
    rows.map(({ cells }) => cells),
    missing,
  );
  return rows.map((row, index) => ({ ...row, kinds: kinds[index] }));
}
