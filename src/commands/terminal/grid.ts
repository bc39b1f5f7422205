/** Rows of data in aligned columns: `--to table`, and the preview that stands in for binary output. */
import Papa from "papaparse";
import type { Context } from "../../core/context";
import { formatShape } from "../../core/phrases";
import { product } from "../../core/shape";
import type { ArrayStream } from "../../core/stream/array-stream";
import { done, type Task } from "../../core/task";
import type { Sink } from "../../io/bytes/output";
import { decodeText, type Encoding } from "../../io/csv/encoding";
import { cellText, type Report } from "../../io/text/report";
import { writeRows } from "../../io/text/write";
import { GAP, pad, shorten, totalWidth, type View, widest } from "./cells";
import { visible } from "./screen";

const PREVIEW_ROWS = 10;
const PREVIEW_DIGITS = 6;
const LONGEST_TEXT = 40;
const NUMERIC = /^[-+]?(\d|[.,]\d|Inf|NaN)/;

/** Streams, so its columns are as wide as the rows so far need. Those past the window are left out. */
class Grid {
  private widths: number[] = [];
  private numeric: boolean[] = [];
  private header?: string[];

  constructor(
    private readonly sink: Sink,
    private readonly view: View,
    private awaitsHeader: boolean,
  ) {}

  add(given: readonly (readonly string[])[], last = false): Task<void> {
    const { width, paint } = this.view;
    const rows = given.map((row) => row.slice(0, width).map((cell) => visible(cell.trim())));
    if (this.awaitsHeader && rows.length > 0) [this.header, this.awaitsHeader] = [rows.shift(), false];
    if (rows.length === 0 && !last) return done(undefined);
    const all = this.header ? [this.header, ...rows] : rows;
    for (let column = 0; all.some((row) => column < row.length); column++) {
      this.numeric[column] ??= rows.some((row) => NUMERIC.test(row[column] ?? ""));
      const needed = widest(all.map((row) => row[column] ?? ""));
      const limit = this.numeric[column] || width === Infinity ? width : LONGEST_TEXT;
      this.widths[column] = Math.max(this.widths[column] ?? 0, Math.min(needed, limit, width - GAP.length - 1));
    }
    let shown = this.widths.length;
    while (
      shown > 1 &&
      totalWidth(this.widths.slice(0, shown)) + (shown < this.widths.length ? GAP.length + 1 : 0) > width
    )
      shown--;
    const lines = all.map((row) => {
      const cells = this.widths
        .slice(0, shown)
        .map((size, column) => pad(row[column] ?? "", size, this.numeric[column]));
      const line = [...cells, ...(shown < this.widths.length ? ["…"] : [])].join(GAP).trimEnd();
      return `${row === this.header ? paint.bold(line) : line}\n`;
    });
    this.header = undefined;
    return this.sink.write(Buffer.from(lines.join("")));
  }
}

export function alignedReport(header: readonly string[], sink: Sink, view: View): Report {
  const grid = new Grid(sink, view, true);
  let pending = [header];
  const add = (rows: Parameters<Report["add"]>[0], last: boolean): Task<void> => {
    const texts = [...pending, ...rows.map((row) => row.map((cell) => cellText(cell, view.precision)))];
    pending = [];
    return grid.add(texts, last);
  };
  return { add: (rows) => add(rows, false), end: () => add([], true) };
}

/** Takes delimited text in whole records. */
export function aligning(
  sink: Sink,
  view: View,
  text: { header: boolean; encoding: Encoding; delimiter: string },
): Sink {
  const grid = new Grid(sink, view, text.header);
  return {
    write(bytes) {
      const records = decodeText(Buffer.from(bytes), text.encoding).replace(/\r\n?/g, "\n");
      return grid.add(
        Papa.parse<string[]>(records, { delimiter: text.delimiter, newline: "\n", skipEmptyLines: "greedy" }).data,
      );
    },
  };
}

class PreviewIsFull extends Error {}

export function* showArray(
  stream: ArrayStream,
  sink: Sink,
  view: View,
  preview: boolean,
  context: Context,
  name?: string,
): Task<void> {
  const grid = new Grid(sink, view, false);
  let [partial, room] = ["", preview ? PREVIEW_ROWS : Infinity];
  function* write(bytes: Uint8Array): Task<void> {
    const lines = (partial + Buffer.from(bytes).toString("latin1")).split("\n");
    partial = lines.pop() ?? "";
    yield* grid.add(lines.slice(0, room).map((line) => line.split(",")));
    if ((room -= lines.length) < 0) throw new PreviewIsFull();
  }
  yield* stream.source.settle(preview);
  try {
    yield* writeRows(
      stream,
      { write },
      { delimiter: ",", precision: view.precision ?? (preview ? PREVIEW_DIGITS : undefined) },
      context,
    );
  } catch (error) {
    if (!(error instanceof PreviewIsFull)) throw error;
  }
  if (!preview) return;
  const shape = stream.shape();
  const more = product(shape.length > 1 ? shape.slice(0, -1) : shape) > PREVIEW_ROWS ? ["…"] : [];
  const footer = `${name === undefined ? "" : `${visible(name)}: `}${stream.dtype} ${formatShape(shape)}, shown as text; save it with -o FILE`;
  yield* sink.write(Buffer.from(`${[...more, view.paint.dim(shorten(footer, view.width))].join("\n")}\n`));
}
