// zscore.cjs INPUT OUTPUT [GROUP]: the z-score of each numeric column, within each group if one is named.
const pl = require("nodejs-polars");

const [input, output, group] = process.argv.slice(2);
const table = pl.readCSV(input);
const numeric = table.columns.filter((name) => table.getColumn(name).isNumeric());
const within = (statistic) => (group ? statistic.over(group) : statistic);
const zscore = (column) => column.sub(within(column.mean())).div(within(column.std()));

table.withColumns(...numeric.map((name) => zscore(pl.col(name)))).writeCSV(output);
