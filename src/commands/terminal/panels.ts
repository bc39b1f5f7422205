/** Fits the columns of a table to the window. What doesn't fit in one panel goes in more, each with the labels. */
import { GAP, shorten, totalWidth, widest } from "./cells";

const LONGEST_LABEL = 48;
/** Labels are not cut shorter than this to save a panel, nor so short that two look the same. */
const COMFORTABLE_LABEL = 24;
const SHORTEST_LABEL = 4;

export interface Column {
  /** The heading, then a cell for each row. */
  texts: string[];
  width: number;
  kind: "label" | "number" | "histogram";
}

/** The values, written one way, in runs that belong together. */
export type Rendering = Column[][];

export const column = (kind: Column["kind"], texts: string[]): Column => ({ kind, texts, width: widest(texts) });
const widthOfAll = (columns: readonly Column[]): number => totalWidth(columns.map(({ width }) => width));

export const fits = (panels: readonly Column[][], width: number): boolean =>
  panels.every((panel) => widthOfAll(panel) <= width);
const histogramLast = (columns: readonly Column[]): Column[] =>
  columns.toSorted((a, b) => Number(a.kind === "histogram") - Number(b.kind === "histogram"));
export const apart = (columns: readonly Column[]): Rendering => columns.map((each) => [each]);

function staysDistinct({ texts, width }: Column, limit: number): boolean {
  return width <= limit || new Set(texts.map((text) => shorten(text, limit))).size === new Set(texts).size;
}

/** Breaks between runs, and within one only if it is too wide by itself. */
function breakUp(runs: Rendering, room: number): Column[][] {
  const panels: Column[][] = [];
  for (const run of runs) {
    const last = panels.at(-1);
    if (last && widthOfAll([...last, ...run]) <= room) last.push(...run);
    else if (run.length === 1 || widthOfAll(run) <= room) panels.push([...run]);
    else panels.push(...breakUp(apart([...(panels.pop() ?? []), ...run]), room));
  }
  return panels;
}

/**
 * The layout with the fewest panels. Among those, labels are cut as little as can be, and then the earliest of
 * `renderings` wins.
 */
export function panelsOf(labels: readonly Column[], renderings: readonly Rendering[], width: number): Column[][] {
  const widestValue = Math.max(...renderings[renderings.length - 1].flat().map((each) => each.width), 0);
  const most = Math.max(Math.min(LONGEST_LABEL, width - widestValue - GAP.length), SHORTEST_LABEL);
  let least = Math.max(Math.min(COMFORTABLE_LABEL, Math.floor(width * 0.4), most), SHORTEST_LABEL);
  while (least < most && !labels.every((label) => staysDistinct(label, least))) least = Math.min(least + 4, most);
  let best: Column[][] = [];
  for (let limit = width === Infinity ? Infinity : LONGEST_LABEL; limit >= least && best.length !== 1; limit--) {
    const cut = labels.map((label) => ({ ...label, width: Math.min(label.width, limit) }));
    for (const runs of renderings) {
      const parts = breakUp(runs, width - widthOfAll(cut) - GAP.length);
      const panels = (parts.length > 0 ? parts : [[]]).map((values) => [...cut, ...histogramLast(values)]);
      if (fits(panels, width) && (best.length === 0 || panels.length < best.length)) best = panels;
    }
  }
  if (best.length > 0) return best;
  // Numbers are never cut, even where the window can't hold one.
  const stubs = labels.map((label) => ({ ...label, width: Math.min(label.width, SHORTEST_LABEL) }));
  const values = renderings[renderings.length - 1].flat();
  return values.length > 0 ? values.map((value) => [...stubs, value]) : [stubs];
}
