/** Tells a header, and a row of units under it, from data. */
import { BLANK, DECORATED, TEXT } from "../../kernels/layout/cells";
import { INTEGERS } from "./cells";
import { isNumber, isWord, type Row } from "./sample";
import { isUnit } from "./units";

const YEAR = /^(1[5-9]|2[01])\d\d$/;
const LONGEST_YEAR_STEP = 25;
/** Digits with one stray character, such as 1.5o or <0.1. */
const MISTYPED_NUMBER = /^([-+]?\d+[.,]\d*\D\d*|[<>~][\d.,]+)$/;
/** Sodium, which would be a missing value further down. */
const SODIUM = "Na";
/** Numbers that are this many times all those below them may be labels, such as wavelengths. */
const LABEL_RATIO = 10;

/** Amounts such as 12% count too, unless the cell above is one as well. */
export function isNumericColumn(body: readonly Row[], column: number, above = BLANK): boolean {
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

/** The row's numbers, if they are all years and most of the rows below are not. */
function yearsOf(row: Row, body: readonly Row[]): number[] {
  const columns = numberColumns(row);
  const allYears = ({ cells, kinds }: Row): boolean =>
    columns.every((column) => YEAR.test(cells[column]) || !isNumber(kinds[column]));
  const standsOut = body.length > 0 && allYears(row) && 2 * body.filter(allYears).length <= body.length;
  return standsOut ? columns.map((column) => Number(row.cells[column])) : [];
}

/** The run may start again, for another measure. */
function hasRunOfYears(row: Row, body: readonly Row[]): boolean {
  const years = [...new Set(yearsOf(row, body))];
  if (years.length < 2) return false;
  const steps = years.slice(1).map((year, index) => year - years[index]);
  return steps.every((step) => step * steps[0] > 0 && Math.abs(step) <= LONGEST_YEAR_STEP);
}

const hasFractions = (body: readonly Row[], columns: readonly number[]): boolean =>
  body.some(({ kinds }) => columns.some((column) => isNumber(kinds[column]) && !(kinds[column] & INTEGERS)));

const countsFrom = (cells: readonly string[], first: number): boolean =>
  cells.every((cell, index) => cell === String(first + index));

export function isHeader(row: Row, body: readonly Row[]): boolean {
  const { cells, kinds, used } = row;
  const numeric = numericColumns(row, body);
  const isName = (column: number): boolean => isWord(kinds[column]) || cells[column] === SODIUM;
  if (numeric.some(isName) || hasRunOfYears(row, body)) return true;
  if (cells[0] === "" && used > 1 && body.length > 0 && countsFrom(cells.slice(1, used), 0)) return true;
  // A pivot table has an empty corner above its row labels.
  if (cells[0] === "" && used > 1 && body.length > 1 && body.every((below) => isWord(below.kinds[0]))) return true;
  return numeric.length === 0 && kinds.some(isWord) && !kinds.some(isNumber);
}

/** A year, or numbers in order, far above all that is below them: after a name, or else above fractions. */
function mayBeLabels(row: Row, body: readonly Row[]): boolean {
  const valueOf = (cell = ""): number => Math.abs(Number(cell.replace(",", ".")));
  const columns = numberColumns(row);
  if (body.length === 0 || columns.length === 0) return false;
  const named = columns[0] > 0 && !isNumericColumn(body, 0);
  if (!named && (columns.length < 3 || !hasFractions(body, columns))) return false;
  const values = columns.map((column) => valueOf(row.cells[column]));
  if (values.length === 1 && !YEAR.test(row.cells[columns[0]])) return false;
  return values.every(
    (value, index) =>
      (index === 0 || (value - values[index - 1]) * (values[1] - values[0]) > 0) &&
      !body.some(({ cells }) => LABEL_RATIO * valueOf(cells[columns[index]]) > value),
  );
}

/** Whether a row that was judged one way could well be the other. */
export function isDoubtful(row: Row, body: readonly Row[], header: boolean): boolean {
  const { cells, kinds } = row;
  if (header) {
    const numeric = numericColumns(row, body);
    const words = numeric.filter((column) => isWord(kinds[column]));
    if (words.length === 0 || hasRunOfYears(row, body)) return false;
    // One word among numbers may be a bad cell, unless the numbers count the columns.
    const numbers = numeric.filter((column) => isNumber(kinds[column])).map((column) => cells[column]);
    const counts = numbers.length > 1 && (countsFrom(numbers, 0) || countsFrom(numbers, 1));
    const amongNumbers = words.length === 1 && !counts && !numbers.every((cell) => YEAR.test(cell));
    return amongNumbers || words.every((column) => MISTYPED_NUMBER.test(cells[column]));
  }
  if (mayBeLabels(row, body) || (isWord(kinds[0]) && yearsOf(row, body).length > 1)) return true;
  const columns = numberColumns(row);
  const labels = columns.map((column) => cells[column]);
  const counts = labels.length > 1 && (countsFrom(labels, 0) || (isWord(kinds[0]) && countsFrom(labels, 1)));
  return counts && hasFractions(body, columns);
}

/** No number above any numeric column, and mostly what reads as a unit. */
export function isUnitsRow(row: Row, body: readonly Row[], decode: (cell: string) => string): boolean {
  if (row.kinds.some(isNumber)) return false;
  const words = numericColumns(row, body).filter((column) => isWord(row.kinds[column]));
  if (words.length === 0) return false;
  return 2 * words.filter((column) => isUnit(decode(row.cells[column]))).length >= words.length;
}
