/** Regroups a histogram's bins into the bars that are drawn. Equal bins would turn whole numbers into a comb. */
import type { Histogram } from "../../core/statistics/histograms";

/** With fewer values than this for each whole number, the gaps between them are the data's own. */
const DENSE = 3;

export interface Bar {
  from: number;
  to: number;
  count: number;
}

export interface Bars {
  bars: Bar[];
  /** The data is whole numbers, and each bar includes both its ends. */
  whole: boolean;
}

export const sum = (counts: readonly number[]): number => counts.reduce((total, count) => total + count, 0);

/** The count of each whole number from `low` up, if the bins between those are all empty. */
function wholeCounts({ low, high, counts }: Histogram): number[] | undefined {
  const [first, bins] = [Math.ceil(low), counts.length];
  if (high - low > bins / 2 || Math.floor(high) <= first || !Number.isSafeInteger(first)) return undefined;
  const binOf = (value: number): number => Math.min(Math.floor(((value - low) / (high - low)) * bins), bins - 1);
  const found = Array.from({ length: Math.floor(high) - first + 1 }, (_, step) => counts[binOf(first + step)]);
  return sum(found) === sum(counts) ? found : undefined;
}

function join(counts: readonly number[], size: number): number[] {
  return Array.from({ length: Math.ceil(counts.length / size) }, (_, bar) =>
    sum(counts.slice(bar * size, (bar + 1) * size)),
  );
}

/** No more than `most` bars, which must divide the number of bins. */
export function barsOf(histogram: Histogram, most: number): Bars {
  const { low, high, counts } = histogram;
  if (low === high) return { bars: [{ from: low, to: high, count: sum(counts) }], whole: true };
  const wholes = wholeCounts(histogram);
  if (wholes && (wholes.length <= most || sum(wholes) >= DENSE * wholes.length)) {
    const size = Math.ceil(wholes.length / most);
    const bars = join(wholes, size).map((count, bar) => {
      const from = Math.ceil(low) + bar * size;
      return { from, to: Math.min(from + size - 1, Math.floor(high)), count };
    });
    return { bars, whole: true };
  }
  const edge = (bar: number): number => low * (1 - bar / most) + high * (bar / most);
  const bars = join(counts, counts.length / most).map((count, bar) => ({ from: edge(bar), to: edge(bar + 1), count }));
  return { bars, whole: false };
}
