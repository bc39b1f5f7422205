// stats.cjs INPUT OUTPUT: the default fields of `normkit stats` for each numeric column, in one parallel query.
const { writeFileSync } = require("node:fs");
const pl = require("nodejs-polars");

const FIELDS = {
  count: (column) => column.count(),
  missing: (column) => column.nullCount(),
  mean: (column) => column.mean(),
  std: (column) => column.std(),
  min: (column) => column.min(),
  q1: (column) => column.quantile(0.25, "linear"),
  median: (column) => column.median(),
  q3: (column) => column.quantile(0.75, "linear"),
  max: (column) => column.max(),
};

const [input, output] = process.argv.slice(2);
const table = pl.readCSV(input);
const numeric = table.columns.filter((name) => table.getColumn(name).isNumeric());
const fields = Object.keys(FIELDS);
const queries = numeric.flatMap((name) => fields.map((field) => FIELDS[field](pl.col(name)).alias(`${name} ${field}`)));
const [found] = table.select(...queries).toRecords();

const rows = numeric.map((name) => [name, ...fields.map((field) => found[`${name} ${field}`])]);
writeFileSync(output, [["column", ...fields], ...rows].map((row) => `${row.join(",")}\n`).join(""));
