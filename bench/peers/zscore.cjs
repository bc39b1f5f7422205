// zscore.cjs INPUT OUTPUT [GROUP]: the z-score of each numeric column, within each group if one is named.
const pl = require("nodejs-polars");

const TEXT_COLUMNS = ["site", "city"];

const [input, output, group] = process.argv.slice(2);
// A lazy scan into a sink is a little faster than readCSV and writeCSV on the long table, and as fast on the wide one.
const table = pl.scanCSV(input);
const numeric = table.columns.filter((name) => !TEXT_COLUMNS.includes(name));
const within = (statistic) => (group ? statistic.over(group) : statistic);
const zscore = (column) => column.sub(within(column.mean())).div(within(column.std()));

table
  .withColumns(...numeric.map((name) => zscore(pl.col(name))))
  .sinkCSV(output)
  .collectSync();
