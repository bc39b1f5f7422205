/** The table of `stats`, fitted to the window: first with fewer digits and shorter names, then in several panels. */
import type { Histogram } from "../../core/statistics/histograms";
import { done, type Task } from "../../core/task";
import type { Sink } from "../../io/bytes/output";
import { type Cell, cellText } from "../../io/text/report";
import { GAP, pad, shorten, totalWidth, type View, widest } from "./cells";
import { fullHistogram, sparkline } from "./histograms";
import { visible } from "./screen";

const PAGE_ROWS = 2000;
/** Names are not cut shorter than this for the sake of keeping one panel. */
const COMFORTABLE_LABEL = 18;
const SHORTEST_LABEL = 4;
const LONGEST_LABEL = 48;
/** Larger numbers get an exponent instead of more digits. */
const MOST_WHOLE_DIGITS = 9;

export interface StatsReport {
  add(rows: readonly (readonly Cell[])[], histograms: readonly (Histogram | undefined)[]): Task<void>;
  end(): Task<void>;
}

interface Column {
  /** The heading, then a cell for each row. */
  texts: string[];
  width: number;
  kind: "label" | "number" | "histogram";
}

const column = (kind: Column["kind"], texts: string[]): Column => ({ kind, texts, width: widest(texts) });
const widthOfAll = (columns: readonly Column[]): number => totalWidth(columns.map(({ width }) => width));

/** No digit before the mark is rounded away. */
function brief(cell: Cell, digits: number): string {
  const whole = typeof cell === "number" ? Math.floor(Math.log10(Math.abs(cell))) + 1 : 0;
  return cellText(cell, whole > digits && whole <= MOST_WHOLE_DIGITS ? whole : digits);
}

/** Narrows the widest labels until they fit the room, or are all down to `least`. */
function squeeze(labels: readonly Column[], room: number, least: number): Column[] {
  let limit = room === Infinity ? Infinity : LONGEST_LABEL;
  const limited = (): Column[] => labels.map((label) => ({ ...label, width: Math.min(label.width, limit) }));
  while (limit > least && widthOfAll(limited()) > room) limit--;
  return limited();
}

function panelsOf(
  labels: Column[],
  valuesFor: (digits: number, merged: number) => Column[],
  width: number,
): Column[][] {
  for (const [digits, merged] of [
    [6, 1],
    [6, 2],
    [5, 2],
    [4, 2],
  ]) {
    const values = valuesFor(digits, merged);
    const panel = [...squeeze(labels, width - widthOfAll(values) - GAP.length, COMFORTABLE_LABEL), ...values];
    if (widthOfAll(panel) <= width) return [panel];
  }
  const values = valuesFor(6, 2);
  const narrow = squeeze(
    labels,
    Math.min(width * 0.4, width - Math.max(...values.map((each) => each.width)) - GAP.length),
    SHORTEST_LABEL,
  );
  // The histogram joins the first panel, and the order statistics stay together if they can.
  const ordered = values.findIndex(({ texts }) => texts[0] === "min");
  const sequence =
    ordered > 0 && values.at(-1)?.kind === "histogram"
      ? values.slice(0, -1).toSpliced(ordered, 0, ...values.slice(-1))
      : values;
  const panels = [[...narrow]];
  for (const value of sequence) {
    const last = panels[panels.length - 1];
    const full =
      last.length > narrow.length && (widthOfAll([...last, value]) > width || last.at(-1)?.kind === "histogram");
    if (full) panels.push([...narrow, value]);
    else last.push(value);
  }
  return panels;
}

function drawPanel(panel: readonly Column[], { paint }: View): string {
  const lines = panel[0].texts.map((_, row) => {
    const cells = panel.map(({ texts, width, kind }) => {
      const cell = pad(texts[row], width, kind === "number");
      return row > 0 && kind === "histogram" ? paint.cyan(cell.trimEnd()) : cell;
    });
    const line = cells.join(GAP).trimEnd();
    return row === 0 ? paint.bold(line) : line;
  });
  return `${lines.join("\n")}\n`;
}

export function statsTable(labelNames: string[], fields: string[], full: boolean, sink: Sink, view: View): StatsReport {
  const rows: (readonly Cell[])[] = [];
  const histograms: (Histogram | undefined)[] = [];
  let pages = 0;

  function flush(): Task<void> {
    const [page, shapes] = [rows.splice(0), histograms.splice(0)];
    const labels = labelNames.map((name, index) =>
      column(
        "label",
        [name, ...page.map((row) => cellText(row[index]))].map((text) => visible(text)),
      ),
    );
    const valuesFor = (digits: number, merged: number): Column[] => {
      const text = (cell: Cell): string => (view.precision ? cellText(cell, view.precision) : brief(cell, digits));
      const numbers = fields.map((field, index) =>
        column("number", [field, ...page.map((row) => text(row[labels.length + index]))]),
      );
      const small = column("histogram", [" histogram", ...shapes.map((shape) => sparkline(shape, merged))]);
      return !full && shapes.some(Boolean) ? [...numbers, small] : numbers;
    };
    const parts = panelsOf(labels, valuesFor, view.width).map((panel) => drawPanel(panel, view));
    shapes.forEach((shape, row) => {
      if (!full || !shape) return;
      const title = shorten(labels.map(({ texts }) => texts[row + 1]).join(", "), view.width);
      parts.push(`${[view.paint.bold(title), ...fullHistogram(shape, view)].join("\n")}\n`);
    });
    return sink.write(Buffer.from((pages++ > 0 ? "\n" : "") + parts.join("\n")));
  }

  return {
    add(more, shapes) {
      rows.push(...more);
      histograms.push(...shapes);
      return rows.length >= PAGE_ROWS ? flush() : done(undefined);
    },
    end: () => (rows.length > 0 || pages === 0 ? flush() : done(undefined)),
  };
}
