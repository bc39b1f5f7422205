import type { Histogram } from "../../core/statistics/histograms";
import { formatNumber } from "../../io/text/style";
import { GAP, pad, type View, widest } from "./cells";

const HEIGHTS = " ▁▂▃▄▅▆▇█";
const EIGHTHS = ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"];
const LONGEST_BAR = 100;

/** Joins `merged` bins into each character. Arrows mark outliers that lie off the scale. */
export function sparkline(histogram: Histogram | undefined, merged: number): string {
  if (!histogram) return "";
  const { counts, below, above } = histogram;
  const sums = counts.flatMap((_, bin) =>
    bin % merged ? [] : [counts.slice(bin, bin + merged).reduce((a, b) => a + b)],
  );
  const most = Math.max(...sums, 1);
  const bars = sums.map((count) => HEIGHTS[Math.ceil((count / most) * (HEIGHTS.length - 1))]);
  return `${below ? "‹" : " "}${bars.join("")}${above ? "›" : " "}`;
}

/** A line for each bin: its lower edge, its count, and a bar. */
export function fullHistogram(
  { low, high, counts, below, above }: Histogram,
  { width, paint, precision }: View,
): string[] {
  const step = high / counts.length - low / counts.length;
  // Enough digits to tell one edge from the next.
  const digits = precision ?? Math.min(Math.max(Math.ceil(Math.log10(Math.max(-low, high) / step)) + 1 || 6, 3), 17);
  const edge = (value: number): string => formatNumber(Math.abs(value) < step * 1e-9 ? 0 : value, digits);
  const bins: [string, number][] = counts.map((count, bin) => [edge(low + step * bin), count]);
  const rows = step > 0 ? bins : [[edge(low), Math.max(...counts)] as [string, number]];
  if (below) rows.unshift([`< ${edge(low)}`, below]);
  if (above) rows.push([`> ${edge(high)}`, above]);
  const [labelWidth, countWidth] = [
    widest(rows.map(([label]) => label)),
    widest(rows.map(([, count]) => String(count))),
  ];
  const room = Math.max(
    Math.min(width === Infinity ? 80 : width, LONGEST_BAR) - labelWidth - countWidth - 3 * GAP.length,
    1,
  );
  const most = Math.max(...rows.map(([, count]) => count), 1);
  return rows.map(([label, count]) => {
    const eighths = Math.ceil((count / most) * room * 8);
    const bar = "█".repeat(eighths >> 3) + EIGHTHS[eighths & 7];
    return ["", pad(label, labelWidth, true), pad(String(count), countWidth, true), paint.cyan(bar)]
      .join(GAP)
      .trimEnd();
  });
}
