/** Draws histograms: a small one in a table's cell, or a full one with a line for each bar. */
import type { Histogram } from "../../core/statistics/histograms";
import { formatNumber } from "../../io/text/style";
import { type Bar, barsOf, sum } from "./bars";
import { GAP, pad, type View, widest } from "./cells";

const HEIGHTS = " ▁▂▃▄▅▆▇█";
const EIGHTHS = ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"];
const WIDEST_CHART = 100;
const USUAL_CHART = 80;

/** `width` characters, and an arrow at either end if outliers lie off the scale there. */
export function sparkline(histogram: Histogram, width: number): string {
  const { bars, whole } = barsOf(histogram, width);
  // The last bar of whole numbers may span fewer than the others.
  const heights = bars.map(({ from, to, count }) => (whole ? count / (to - from + 1) : count));
  const tallest = Math.max(...heights) || 1;
  const line = Array.from({ length: width }, (_, place) => {
    const isBesideConstant = bars.length === 1 && place !== width >> 1;
    const height = isBesideConstant ? 0 : heights[Math.floor(((place + 0.5) / width) * bars.length)];
    return HEIGHTS[height && Math.max(Math.round((height / tallest) * (HEIGHTS.length - 1)), 1)];
  });
  return `${histogram.below ? "‹" : ""}${line.join("")}${histogram.above ? "›" : ""}`;
}

/** Prints edges with the same number of decimals, enough to tell one from the next. */
function edgePrinter({ low, high }: Histogram, { from, to }: Bar, precision?: number): (edge: number) => string {
  const [size, step] = [Math.max(-low, high), to - from];
  const clean = (edge: number): number => (Math.abs(edge) < step * 1e-6 ? 0 : edge);
  if (precision) return (edge) => formatNumber(clean(edge), precision);
  const place = Math.floor(Math.log10(step)) - 1;
  if (place >= -6 && size < 1e12) return (edge) => clean(edge).toFixed(Math.max(-place, 0));
  const decimals = Math.min(Math.max(Math.floor(Math.log10(size)) - place, 1), 16);
  return (edge) => clean(edge).toExponential(decimals);
}

function labelledCounts(histogram: Histogram, precision?: number): [string, number][] {
  const { low, high, below, above, counts } = histogram;
  const total = sum(counts);
  const { bars, whole } = barsOf(histogram, total < 30 ? 6 : total < 500 ? 12 : 24);
  const print = whole
    ? (edge: number): string => formatNumber(edge, low === high ? precision : undefined)
    : edgePrinter(histogram, bars[0], precision);
  const endWidth = widest(bars.map(({ to }) => print(to)));
  const rows = bars.map(({ from, to, count }): [string, number] => [
    from !== to ? `${print(from)} to ${print(to).padStart(endWidth)}` : print(from),
    count,
  ]);
  if (below) rows.unshift([`below ${print(bars[0].from).padStart(endWidth)}`, below]);
  if (above) rows.push([`above ${print(bars[bars.length - 1].to).padStart(endWidth)}`, above]);
  return rows;
}

export function fullHistogram(histogram: Histogram, { width, paint, precision }: View): string[] {
  const rows = labelledCounts(histogram, precision);
  const most = Math.max(...rows.map(([, count]) => count), 1);
  const [labelWidth, countWidth] = [widest(rows.map(([label]) => label)), String(most).length];
  const chart = width === Infinity ? USUAL_CHART : Math.min(width, WIDEST_CHART);
  const room = Math.max(chart - labelWidth - countWidth - 3 * GAP.length, 0);
  return rows.map(([label, count]) => {
    const eighths = Math.ceil((count / most) * room * 8);
    const bar = "█".repeat(eighths >> 3) + EIGHTHS[eighths & 7];
    return ["", pad(label, labelWidth, true), pad(String(count), countWidth, true), paint.cyan(bar)]
      .join(GAP)
      .trimEnd();
  });
}
