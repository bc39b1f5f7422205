/** Finds the delimiter, and the row where the table starts, by trying each delimiter on the sample. */
import { BLANK } from "../../kernels/layout/cells";
import { NO_DELIMITER, SPACES } from "./dialect";
import { isHeader } from "./header-row";
import { isNumber, isWord, type Row, sampleRows } from "./sample";
import { commonestWidth, isAllText, isRemark, tableStart } from "./titles";

/** In order of preference. A comma comes late, as it is also a decimal mark. */
const CANDIDATES = ["\t", ";", "|", ",", SPACES];

export interface Layout {
  delimiter: string;
  /** From the header, or else from the first row of data. */
  rows: Row[];
  /** The rows above them. */
  titles: Row[];
  /** The commonest number of cells. */
  width: number;
  /** The header lacks the empty first cell that `rows` gives it. */
  omitsCorner?: boolean;
}

/** R's `write.table` quotes its names and its row labels, and has no name above the labels. */
function omitsCorner([first, ...body]: readonly Row[]): boolean {
  if (body.length === 0 || !first.opensQuoted || body[0].afterBlank || first.used < first.cells.length) return false;
  const isLabelled = (row: Row): boolean => row.opensQuoted && row.cells.length === first.used + 1;
  return (
    isAllText(first) &&
    body.every(isLabelled) &&
    body.some(({ used }) => used > first.used) &&
    new Set(body.map(({ cells }) => cells[0])).size === body.length &&
    !isHeader(body[0], body.slice(1))
  );
}

export function layoutFor(text: string, delimiter: string, missing: string[], findTitles: boolean): Layout {
  const all = sampleRows(text, delimiter, missing);
  // A quote that is open at the end may close beyond the sample.
  const rows = all.length > 1 && all.at(-1)?.unclosed ? all.slice(0, -1) : all;
  if (omitsCorner(rows)) {
    const [first, ...body] = rows;
    const header = { ...first, cells: ["", ...first.cells], kinds: [BLANK, ...first.kinds], used: first.used + 1 };
    return { delimiter, rows: [header, ...body], titles: [], width: header.used, omitsCorner: true };
  }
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
    isRemark(titles[titles.length - 1]) ||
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

/** A table whose rows differ in width is split all the same, so that the scanner can say which line is wrong. */
function raggedLayout(text: string, missing: string[], whole: Layout): Layout | undefined {
  const first = whole.rows.at(0);
  if (!first || isNumber(first.kinds[0])) return undefined;
  const sign = /[\t;]|,(?! )/.exec(first.cells[0])?.[0] ?? (whole.rows.every(isAllText) ? SPACES : undefined);
  const split = sign ? layoutFor(text, sign, missing, false) : undefined;
  if (split?.rows[0]?.line !== first.line || split.rows[0].used < 2) return undefined;
  return sign !== SPACES || !split.rows.slice(1).some(isAllText) ? split : undefined;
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
  return best ? whole : (raggedLayout(text, missing, whole) ?? whole);
}
