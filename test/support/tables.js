/** CSV with a column for each entry, whose function gives the cell of a row. */
export function csvOf(rowCount, columns) {
  const rows = Array.from({ length: rowCount }, (_, row) => Object.values(columns).map((cell) => cell(row)));
  return [Object.keys(columns), ...rows].map((row) => `${row.join(",")}\n`).join("");
}

/** The numbers in the rows under a plain CSV's header, from one column on. */
export function numbersOf(text, firstColumn = 0) {
  const lines = String(text).trim().split("\n").slice(1);
  return lines.map((line) => line.split(",").slice(firstColumn).map(Number));
}

/** A value between 0 and 1 that looks random, and is the same for the same arguments. */
export const scattered = (index, salt = 0) => Math.abs(Math.sin(index * 12.9898 + salt * 78.233) * 43758.5453) % 1;
