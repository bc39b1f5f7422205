import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { DATA } from "../paths.mjs";
import { normalMatrix } from "./matrices.mjs";
import { longTable, repeatedTable, wideTable } from "./tables.mjs";

const EMBEDDINGS = { rows: 200_000, columns: 384, descr: "<f4" };
const READINGS = { rows: 2_000_000, columns: 16, missingShare: 0.01 };

const DATA_SETS = {
  "long.csv": () => longTable(),
  "long-crlf.csv": () => longTable({ lineEnd: "\r\n" }),
  "long-quoted.csv": () => longTable({ quoteAll: true }),
  "long-missing.csv": () => longTable({ missingShare: 0.1 }),
  "long-semicolons.csv": () => longTable({ delimiter: ";", decimal: "," }),
  "long-tenfold.csv": () => repeatedTable(readFileSync(dataFile("long.csv")), 10),
  "wide.csv": () => wideTable(20_000, 300),
  "two-lines.csv": () => ["3\n4\n"],
  "embeddings.npy": () => normalMatrix(EMBEDDINGS),
  "embeddings-fortran.npy": () => normalMatrix({ ...EMBEDDINGS, fortran: true }),
  "readings.npy": () => normalMatrix(READINGS),
  "readings-fortran.npy": () => normalMatrix({ ...READINGS, fortran: true }),
  "square.npy": () => normalMatrix({ rows: 1000, columns: 1000 }),
  "points.npy": () => normalMatrix({ rows: 5000, columns: 128 }),
};

/** The path of a data set, which is made on first use and then kept. */
export function dataFile(name) {
  const path = join(DATA, name);
  if (!existsSync(path)) {
    console.error(`making ${name}`);
    mkdirSync(DATA, { recursive: true });
    writePieces(`${path}.partial`, DATA_SETS[name]());
    renameSync(`${path}.partial`, path);
  }
  return path;
}

function writePieces(path, pieces) {
  const file = openSync(path, "w");
  for (const piece of pieces) writeFileSync(file, piece);
  // Otherwise the system would write the file out while a job is being timed.
  fsyncSync(file);
  closeSync(file);
}
