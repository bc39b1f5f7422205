/** Tells a header, and a row of units under it, from data. */
import { BLANK, DECORATED, TEXT } from "../../kernels/layout/cells";
import { INTEGERS } from "./cells";
import { isNumber, isWord, type Row } from "./sample";

const YEAR = /^(1[5-9]|2[01])\d\d$/;
const LONGEST_YEAR_STEP = 10;
/** Digits with one stray character, such as 1.5o. */
const MISTYPED_NUMBER = /^[-+]?\d+[.,]\d*\D\d*$/;

const SI_UNIT = "(da|[pnuµμmcdhkMGT])?(m|g|s|A|K|mol|cd|Hz|N|Pa|J|W|Wh|Ah|V|F|S|T|L|l|B|eV|bar|rad|Ω|[oO]hm)";
const OTHER_UNIT =
  "%|‰|[°º][CF]?|deg ?[CF]?|C|h|hrs?|min|sec|d|days?|yrs?|years?|in|ft|mi|lbs?|oz|t|psi|mph|kph|rpm|pp[mbt]|dBm?|k?cal|mmHg|pcs|[$€£¥]|USD|EUR|GBP|1";
const ONE_UNIT = `(${SI_UNIT}|${OTHER_UNIT})(\\^?-?[1-3]|[²³])?`;
const UNIT = `^([[(].*[\\])]|${ONE_UNIT}([/·* ]${ONE_UNIT}){0,3})$`;

/** Amounts such as 12% count too, unless the cell above is one as well. */
function isNumericColumn(body: readonly Row[], column: number, above: number): boolean {
  let balance = 0;
  let any = false;
  for (const { kinds } of body) {
    const kind = kinds[column] ?? BLANK;
    const numeric = isNumber(kind) || (kind === DECORATED && above === TEXT);
    balance += numeric ? 1 : kind === BLANK ? 0 : -1;
    any ||= numeric;
  }
  return any && balance >= 0;
}

const numericColumns = (row: Row, body: readonly Row[]): number[] =>
  row.kinds.flatMap((kind, column) => (isNumericColumn(body, column, kind) ? [column] : []));
const numberColumns = (row: Row): number[] => row.kinds.flatMap((kind, column) => (isNumber(kind) ? [column] : []));

function hasRunOfYears(row: Row, body: readonly Row[]): boolean {
  const columns = numberColumns(row);
  const allYears = ({ cells }: Row): boolean => columns.every((column) => YEAR.test(cells[column]));
  if (columns.length < 2 || body.length === 0 || !allYears(row) || allYears(body[0])) return false;
  const steps = columns.slice(1).map((column, index) => Number(row.cells[column]) - Number(row.cells[columns[index]]));
  return steps.every((step) => step * steps[0] > 0 && Math.abs(step) <= LONGEST_YEAR_STEP);
}

const countsFrom = (cells: readonly string[], first: number): boolean =>
  cells.every((cell, index) => cell === String(first + index));

export function isHeader(row: Row, body: readonly Row[]): boolean {
  const { cells, kinds, used } = row;
  const numeric = numericColumns(row, body);
  if (numeric.some((column) => isWord(kinds[column])) || hasRunOfYears(row, body)) return true;
  if (cells[0] === "" && used > 1 && body.length > 0 && countsFrom(cells.slice(1, used), 0)) return true;
  return numeric.length === 0 && kinds.some(isWord) && !kinds.some(isNumber);
}

/** Whether a row that was judged one way could well be the other. */
export function isDoubtful(row: Row, body: readonly Row[], header: boolean): boolean {
  const { cells, kinds } = row;
  if (header) {
    const words = numericColumns(row, body).filter((column) => isWord(kinds[column]));
    return words.length > 0 && words.every((column) => MISTYPED_NUMBER.test(cells[column]));
  }
  const columns = numberColumns(row);
  const labels = columns.map((column) => cells[column]);
  const counts = labels.length > 1 && (countsFrom(labels, 0) || (isWord(kinds[0]) && countsFrom(labels, 1)));
  return (
    counts &&
    body.some((below) => columns.some((column) => isNumber(below.kinds[column]) && !(below.kinds[column] & INTEGERS)))
  );
}

/** No number above any numeric column, and mostly what reads as a unit. */
export function isUnitsRow(row: Row, body: readonly Row[], decode: (cell: string) => string): boolean {
  if (row.kinds.some(isNumber)) return false;
  const words = numericColumns(row, body).filter((column) => isWord(row.kinds[column]));
  if (words.length === 0) return false;
  const unit = new RegExp(UNIT);
  return 2 * words.filter((column) => unit.test(decode(row.cells[column]))).length >= words.length;
}
