import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { OUTPUTS } from "./paths.mjs";
import { runProcess } from "./process.mjs";

/** Gives `{ seconds, mib }` for `ours`, `peer` and `copy`: the median time and the highest peak. Throws on a wrong answer. */
export function measure(job, runs) {
  mkdirSync(OUTPUTS, { recursive: true });
  const folder = mkdtempSync(join(OUTPUTS, `${job.name}-`));
  const outputOf = (side) => join(folder, side + job[side].extension);
  try {
    checkAnswers(job, outputOf);
    return timeInTurn(job, outputOf, runs);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** These runs are not timed, so they also make the data and warm the file cache. */
function checkAnswers(job, outputOf) {
  const sides = ["ours", "peer", "judge"].filter((side) => job[side]);
  for (const side of sides) runProcess(job[side], outputOf(side));
  try {
    job.agree(outputOf("ours"), outputOf(sides.at(-1)));
  } catch (cause) {
    throw new Error(`the answers disagree: ${cause.message}`, { cause });
  }
  for (const side of sides) rmSync(outputOf(side), { force: true });
}

/** Taking turns spreads any drift in the machine's speed over all sides. */
function timeInTurn(job, outputOf, runs) {
  const sides = ["ours", "peer", "copy"].filter((side) => job[side]);
  const samples = sides.map(() => []);
  for (let run = 0; run < runs; run++) {
    sides.forEach((side, i) => {
      samples[i].push(runProcess(job[side], outputOf(side)));
      // An output left behind would be written to disk during the next side's time.
      rmSync(outputOf(side), { force: true });
    });
  }
  return Object.fromEntries(sides.map((side, i) => [side, summarize(samples[i])]));
}

function summarize(samples) {
  const times = samples.map(({ seconds }) => seconds).sort((a, b) => a - b);
  const middle = (times.length - 1) / 2;
  return {
    seconds: (times[Math.floor(middle)] + times[Math.ceil(middle)]) / 2,
    mib: Math.max(...samples.map(({ mib }) => mib)),
  };
}
