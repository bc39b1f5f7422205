/** Finds the delimiter, and the row where the table starts, by trying each delimiter on the sample. */
import { NO_DELIMITER, SPACES } from "./dialect";
import { isHeader } from "./header-row";
import { isNumber, isWord, type Row, sampleRows } from "./sample";

/** In order of preference. A comma comes late, as it is also a decimal mark. */
const CANDIDATES = ["\t", ";", "|", ",", SPACES];
/** The table's width is the commonest in this many rows at the end of the sample, which are past any titles. */
const WIDTH_ROWS = 9;

export interface Layout {
  delimiter: string;
  /** From the header, or else from the first row of data. */
  rows: Row[];
  /** The rows above them. */
  titles: Row[];
  /** The commonest number of cells. */
  width: number;
}

function commonestWidth(rows: readonly Row[]): number {
  const widths = rows.slice(-WIDTH_ROWS).map(({ cells }) => cells.length);
  const count = (width: number): number => widths.filter((each) => each === width).length;
  return widths.reduce((best, width) => (count(width) >= count(best) ? width : best), 0);
}

const isLoneText = ({ used, kinds }: Row): boolean => used === 1 && isWord(kinds[0]);
const isAllText = ({ kinds }: Row): boolean => !kinds.some(isNumber);
const isHashed = ({ cells }: Row): boolean => cells[0].startsWith("#");

/** Rows are skipped as titles if a header follows them, or if each is a lone line of text. */
function tableStart(rows: readonly Row[], width: number): number {
  const used = Math.max(...rows.slice(-WIDTH_ROWS).map((row) => (row.cells.length === width ? row.used : 0)));
  const mayBeTitle = (row: Row, index: number): boolean => {
    const next = rows.at(index + 1);
    if (row.cells.length < used || row.used > width || (isLoneText(row) && used > 1)) return true;
    return next !== undefined && isAllText(next) && (isHashed(row) || (next.afterBlank && isAllText(row)));
  };
  const start = Math.max(
    rows.findIndex((row, index) => !mayBeTitle(row, index)),
    0,
  );
  const skipped = rows.slice(0, start);
  const holdsData = skipped.some((row) => row.used > 1 && isNumber(row.kinds[0]) && row.kinds.slice(1).some(isNumber));
  if (start === 0 || (!holdsData && isHeader(rows[start], rows.slice(start + 1)))) return start;
  const firstKept = skipped.findIndex((row) => !isHashed(row) && !(isLoneText(row) && row.cells.length < width));
  return firstKept < 0 ? start : firstKept;
}

export function layoutFor(text: string, delimiter: string, missing: string[], findTitles: boolean): Layout {
  const all = sampleRows(text, delimiter, missing);
  // A quote that is open at the end may close beyond the sample.
  const rows = all.length > 1 && all.at(-1)?.unclosed ? all.slice(0, -1) : all;
  const width = commonestWidth(rows);
  const start = findTitles && rows.length > 0 ? tableStart(rows, width) : 0;
  return { delimiter, rows: rows.slice(start), titles: rows.slice(0, start), width };
}

const isAllNumbers = (rows: readonly Row[]): boolean => rows.every(({ kinds }) => !kinds.some(isWord));

/** The lines that a layout explains, then the characters that it reads as numbers. */
function merit({ delimiter, rows, width }: Layout): [number, number] {
  const fitting = rows.filter(
    (row) => row.cells.length === width || (row.used <= width && row.used > 1 && isAllText(row)),
  );
  let digits = 0;
  for (const { cells, kinds } of fitting)
    cells.forEach((cell, column) => (digits += isNumber(kinds[column]) ? cell.length : 0));
  const firstLine = fitting.at(0)?.line ?? 0;
  // Spaces are in much text, so they win a tie only if they leave none.
  return [
    -firstLine - (rows.length - fitting.length),
    delimiter === SPACES && !isAllNumbers(rows.slice(1)) ? 0 : digits,
  ];
}

/** A name directly above 1,5 or "Room 1" heads one column; it is not a title above two. */
function isOneColumn({ delimiter, rows, titles }: Layout, whole: Layout): boolean {
  if (
    titles.length === 0 ||
    rows[0].afterBlank ||
    isHashed(titles[titles.length - 1]) ||
    isHeader(rows[0], rows.slice(1))
  )
    return false;
  const body = whole.rows.filter(({ line }) => line >= rows[0].line);
  return delimiter === SPACES ? isAllNumbers(body) || !isAllNumbers(rows) : isAllNumbers(body);
}

function isPlausible({ delimiter, rows, titles, width }: Layout): boolean {
  if (width < 2) return false;
  if (delimiter !== SPACES) return true;
  const numeric = rows.some(({ kinds }) => kinds.some(isNumber));
  return numeric && rows[0].cells.length === width && (titles.length === 0 || rows.length > 1);
}

export function guessLayout(text: string, missing: string[], findTitles: boolean): Layout {
  const tryOut = (delimiter: string): Layout => layoutFor(text, delimiter, missing, findTitles);
  let best: Layout | undefined;
  for (const delimiter of CANDIDATES) {
    if (
      !text.includes(delimiter) ||
      (delimiter === SPACES && best && merit(best)[0] === 0 && isAllNumbers(best.rows.slice(1)))
    )
      continue;
    const layout = tryOut(delimiter);
    if (!isPlausible(layout)) continue;
    const [[lines, digits], [bestLines, bestDigits]] = [merit(layout), best ? merit(best) : [-Infinity, 0]];
    if (lines > bestLines || (lines === bestLines && digits > bestDigits)) best = layout;
  }
  if (best && best.titles.length === 0) return best;
  const whole = tryOut(NO_DELIMITER);
  if (best && !isOneColumn(best, whole)) return best;
  // A first row such as a,b over rows of one cell: the rows are short, which the scanner will say.
  const first = whole.rows.at(0);
  const sign = best || !first || isNumber(first.kinds[0]) ? undefined : /[\t;]|,(?! )/.exec(first.cells[0])?.[0];
  const split = sign ? layoutFor(text, sign, missing, false) : undefined;
  return split && split.rows[0]?.line === first?.line && split.rows[0].used > 1 ? split : whole;
}
