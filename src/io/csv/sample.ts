/** The first rows of a text, as papaparse reads them under one delimiter. */
import Papa from "papaparse";
import { limitError } from "../../core/errors";
import { BLANK } from "../../kernels/layout/cells";
import { kindsOf, NUMBERS } from "./cells";
import { NO_DELIMITER, SPACES } from "./dialect";

export const MOST_COLUMNS = 1_000_000;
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

function countOf(text: string, sign: string, from: number, to: number): number {
  let count = 0;
  for (let at = text.indexOf(sign, from); at >= 0 && at < to && count <= MOST_COLUMNS; at = text.indexOf(sign, at + 1))
    count++;
  return count;
}

/** Rewrites what the scanner allows and papaparse doesn't: spaces around quotes, and text after a closing quote. */
function regularize(text: string, delimiter: string): string {
  const spaced = delimiter === SPACES;
  const sign = spaced ? " \\t" : `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const padding = delimiter === "\t" ? " *" : spaced ? "" : "[ \\t]*";
  const quoted = `(?<![^${sign}\\n])${padding}("[^"]*(?:""[^"]*)*")(?!")([^${sign}\\n]*)`;
  const runs = spaced ? "|[ \\t]+" : "";
  if (!spaced && !text.includes('"')) return text;
  const regular = text.replace(new RegExp(quoted + runs, "g"), (_, cell?: string, after = "") => {
    if (cell === undefined) return " ";
    return after.trim() === "" ? cell : `"${(cell + after).replaceAll('"', '""')}"`;
  });
  return spaced ? regular.replace(/^ | $/gm, "") : regular;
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
  const firstLine = regular.slice(0, regular.indexOf("\n"));
  if (!firstLine.includes('"')) checkWidth(countOf(firstLine, delimiter, 0, Infinity) + 1);
  const rows: Omit<Row, "kinds">[] = [];
  let [line, cursor, afterBlank] = [0, 0, false];
  Papa.parse<string[]>(regular, {
    delimiter,
    newline: "\n",
    fastMode: false,
    step({ data, errors, meta }, parser) {
      const cells = data.map(trimSpaces);
      const used = cells.findLastIndex((cell) => cell !== "" && cell !== "\x1a") + 1;
      const endLine = line + countOf(regular, "\n", cursor, meta.cursor);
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
