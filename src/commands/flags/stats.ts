import type { Command } from "commander";
import { STATISTICS } from "../../core/statistics/statistics";
import { REPORT_FORMATS } from "../destination";
import { addGroup, addLaneFlags, addOutputFlags, flag, groupByFlag, spreadFlags } from "./shared";

const FIELDS = Object.keys(STATISTICS);

export const STATS = {
  name: "stats",
  summary: "counts, moments, exact quantiles and histograms",
  description: "Describe each column: a table on a terminal, and CSV anywhere else.",
  files: "[files...]",
  examples: [
    ["normkit stats data.csv", "the usual summary"],
    ["normkit stats data.csv -s mean,p99 -g site", "two fields for each site"],
    ["normkit stats x.npy --dim all --histogram", "the shape of all values"],
  ],
  addFlags(command: Command): void {
    addGroup(command, "Statistics:", [
      flag("-s, --stats <list>", `any of ${FIELDS.join(", ")}, and percentiles such as p99.9`, FIELDS).argParser(
        (list: string, earlier: string[] = []) => [...earlier, list],
      ),
      flag("--histogram", "draw a full histogram of each column"),
      ...spreadFlags(),
    ]);
    addLaneFlags(command, groupByFlag());
    addOutputFlags(command, REPORT_FORMATS);
  },
};
