/** Histograms that show a lane's shape even when it has outliers. */
import type { Task } from "../task";
import type { Population } from "./population";
import { quantile, STATISTICS } from "./statistics";
import type { Needs, Summary } from "./summary";

/** Tukey's outer fences, in interquartile ranges beyond the quartiles. */
const FENCE = 3;
/** Where the quartiles coincide, these quantiles stand in for them. */
const TAIL = 0.05;

export const HISTOGRAM_NEEDS: Needs = { probabilities: [TAIL, 0.25, 0.75, 1 - TAIL] };

/** Equal bins from `low` to `high`. Far outliers are counted apart, so that they don't squeeze the rest into one bin. */
export interface Histogram {
  low: number;
  high: number;
  counts: number[];
  below: number;
  above: number;
}

export function* histogramsOf(population: Population, summary: Summary, bins: number): Task<(Histogram | undefined)[]> {
  const statistics = [STATISTICS.min, quantile(TAIL), STATISTICS.q1, STATISTICS.q3, quantile(1 - TAIL), STATISTICS.max];
  const readers = statistics.map((statistic) => statistic.read(summary, 0));
  const lows = population.arena.doubles(summary.laneCount);
  const highs = population.arena.doubles(summary.laneCount);
  for (let lane = 0; lane < summary.laneCount; lane++) {
    const [min, lowTail, q1, q3, highTail, max] = readers.map((read) => read(lane, 1));
    const reach = FENCE * (q3 - q1 || highTail - lowTail || max - min);
    // An end that is cut off stops at the inner fence, so that few bins are empty.
    lows[lane] = min >= q1 - reach ? min : q1 - reach / 2;
    highs[lane] = max <= q3 + reach ? max : q3 + reach / 2;
  }
  const [counts] = yield* population.fold([["histogram", bins, lows.byteOffset, highs.byteOffset]], "nothing");
  return Array.from(lows, (low, lane) => {
    const [below, ...rest] = counts.subarray(lane * (bins + 2), (lane + 1) * (bins + 2));
    const high = highs[lane];
    return Number.isFinite(low + high) ? { low, high, below, counts: rest.slice(0, -1), above: rest[bins] } : undefined;
  });
}
