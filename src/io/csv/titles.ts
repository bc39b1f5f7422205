/** Tells where the table starts, under title lines and an instrument's settings. */
import { isHeader, isNumericColumn } from "./header-row";
import { isNumber, isWord, type Row } from "./sample";
import { isUnit } from "./units";

/** The table's width is the commonest in this many rows at the end of the sample, which are past any titles. */
const WIDTH_ROWS = 9;
/** How comments start in shell scripts, MATLAB and C. */
const REMARK = /^(#|%[ %]|%$|\/\/)/;

export const isAllText = ({ kinds }: Row): boolean => !kinds.some(isNumber);
export const isRemark = ({ cells }: Row): boolean => REMARK.test(cells[0]);
const isLoneText = ({ used, kinds }: Row): boolean => used === 1 && isWord(kinds[0]);

const isSetting = ({ cells }: Row): boolean => /[:=]$/.test(cells[0]);

/** Whether titles may be a table of their own: rows of one width, with numbers one below the other. */
export function holdTable(titles: readonly Row[]): boolean {
  return titles.slice(1).some((row, index) => {
    const above = titles[index];
    const alike = row.used > 1 && row.used === above.used && !isRemark(row) && !isSetting(row);
    return alike && row.kinds.some((kind, column) => isNumber(kind) && isNumber(above.kinds[column]));
  });
}

/** Lines of text above the first row with numbers don't count, so that titles can't outvote a short table. */
function lastRows(rows: readonly Row[]): Row[] {
  const firstNumeric = rows.findIndex((row) => !isAllText(row));
  return rows.slice(Math.max(firstNumeric - 1, 0)).slice(-WIDTH_ROWS);
}

export function commonestWidth(rows: readonly Row[]): number {
  const widths = lastRows(rows).map(({ cells }) => cells.length);
  const count = (width: number): number => widths.filter((each) => each === width).length;
  return widths.reduce((best, width) => (count(width) >= count(best) ? width : best), 0);
}

/** Units, or one word in every numeric column, belong under a header that is as wide as they are. */
function couldBeNames(row: Row, body: readonly Row[]): boolean {
  const words = row.cells.filter((_, column) => isWord(row.kinds[column]) && isNumericColumn(body, column));
  return words.length < 2 || (new Set(words).size > 1 && !words.every(isUnit));
}

/** Rows of another shape are titles if a header follows them, or if each is a remark or a lone line of text. */
function afterTitles(rows: readonly Row[], width: number): number {
  const used = Math.max(...lastRows(rows).map((row) => (row.cells.length === width ? row.used : 0)));
  const doubleSpaced = rows.length > 2 && rows.slice(1).every((row) => row.afterBlank);
  const mayBeTitle = (row: Row, index: number): boolean => {
    const next = rows.at(index + 1);
    if (row.cells.length < used || row.used > width || (isLoneText(row) && used > 1)) return true;
    if (!next || !isAllText(next)) return false;
    if (!isRemark(row) && next.used >= used && !couldBeNames(next, rows.slice(index + 2))) return false;
    const gap = next.afterBlank && !doubleSpaced;
    const standsApart = isRemark(row) || (isAllText(row) && (gap || (row.isProse && !next.isProse)));
    return standsApart && (isRemark(next) || next.afterBlank || isHeader(next, rows.slice(index + 2)));
  };
  const start = Math.max(
    rows.findIndex((row, index) => !mayBeTitle(row, index)),
    0,
  );
  const skipped = rows.slice(0, start);
  const holdsData = skipped.some((row) => row.used > 1 && isNumber(row.kinds[0]) && row.kinds.slice(1).some(isNumber));
  if (start === 0 || (!holdsData && isHeader(rows[start], rows.slice(start + 1)))) return start;
  // A spreadsheet pads a title to the table's width. In a row of data, the text would have text below it.
  const isPadded = (row: Row): boolean => row.cells.length > 2 && isNumber(rows[start].kinds[0]);
  const firstKept = skipped.findIndex(
    (row) => !isRemark(row) && !(isLoneText(row) && (row.cells.length < width || isPadded(row))),
  );
  return firstKept < 0 ? start : firstKept;
}

/**
 * Settings such as `Rate,1000` may be as wide as the table. They have names where the table has numbers, and end
 * with a blank line, or each name ends with a colon.
 */
function afterSettings(rows: readonly Row[], width: number): number {
  const firstData = rows.findIndex(({ kinds }) => !isWord(kinds[0]));
  if (width < 2 || firstData < 2 || !isNumericColumn(rows.slice(firstData), 0)) return 0;
  const above = rows.slice(0, firstData);
  const start = Math.max(
    above.findLastIndex((row) => row.afterBlank),
    above.findIndex((row) => !isSetting(row)),
  );
  if (start === 1 && !couldBeNames(rows[1], rows.slice(2))) return 0;
  return start > 0 && isAllText(rows[start]) && rows[start].cells.length === width ? start : 0;
}

/** The index of the header, or else of the first row of data. */
export function tableStart(rows: readonly Row[], width: number): number {
  return Math.max(afterTitles(rows, width), afterSettings(rows, width));
}
