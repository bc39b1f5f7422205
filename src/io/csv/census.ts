/** What kinds of cell each column has, over the whole file, and the first cell of each kind that may need quoting. */
import { withArena } from "../../kernels/arena";
import * as kind from "../../kernels/layout/cells";
import { bytesAt, wordsAt } from "../../kernels/memory";
import { textKernels } from "../../kernels/text";
import { useReader } from "./cells";
import { type Cells, lineAt } from "./decode";
import type { Dialect } from "./dialect";
import { decodeText, type Encoding } from "./encoding";
import type { TablePiece } from "./framer";
import type { Row } from "./sample";

const ORDINARY = kind.BLANK | kind.INTEGER | kind.UNMARKED;
const LONGEST_EXCERPT = 200;
/** Finding a cell's line within its record is skipped for records of more cells than this. */
const WIDEST_SEARCH = 1000;
const TOTAL = /(^|[,;|\t])[ "]*((grand|sub)[ -]?)?(totals?|totale|totaal|sum|summe|gesamt)\b[ :"]*([,;|\t\d]|$)/i;

export interface Sighting {
  kind: number;
  line: number;
  text: string;
}

export class Census {
  /** All that is known, from the sample and from any pass. */
  readonly kinds: Uint32Array;
  readonly texts: Float64Array;
  readonly blanks: Float64Array;
  rows = 0;
  /** The line of the last row, if it is labelled as a total. */
  totalLine?: number;
  private readonly sighted: Uint32Array;
  private readonly sightings = new Map<number, Sighting[]>();

  constructor(
    width: number,
    sample: readonly Row[],
    private readonly encoding: Encoding,
  ) {
    [this.kinds, this.sighted] = [new Uint32Array(width), new Uint32Array(width)];
    [this.texts, this.blanks] = [new Float64Array(width), new Float64Array(width)];
    for (const { kinds } of sample)
      for (let column = 0; column < width; column++) this.kinds[column] |= kinds[column] ?? kind.BLANK;
  }

  /** Before a pass. The kinds stay known. */
  restart(): void {
    this.rows = 0;
    this.texts.fill(0);
    this.blanks.fill(0);
  }

  /** The earliest cell of any of these kinds. */
  first(column: number, kinds: number): Sighting | undefined {
    return this.sightings.get(column)?.find((sighting) => sighting.kind & kinds);
  }

  private excerpt(start: number, end: number): string {
    const bytes = bytesAt(start, Math.max(Math.min(end - start, LONGEST_EXCERPT), 0));
    return end - start > LONGEST_EXCERPT ? bytes.toString() : decodeText(bytes, this.encoding);
  }

  private sight(piece: TablePiece, cells: Cells, dialect: Dialect, column: number, wanted: number): void {
    const bounds = wordsAt(cells.bounds, cells.rows * (dialect.width + 1));
    const sightings = this.sightings.get(column) ?? [];
    this.sightings.set(column, sightings);
    for (let row = 0; wanted && row < bounds.length; row += dialect.width + 1) {
      const [start, end] = [bounds[row + column] + 1, bounds[row + column + 1]];
      const found = textKernels().readCell(start, end) & wanted;
      if (!found) continue;
      wanted &= ~found;
      const line = lineAt(piece, column < WIDEST_SEARCH ? start : bounds[row] + 1);
      sightings.push({
        kind: found,
        line,
        text: this.excerpt(start, end)
          .trim()
          .replace(/^"(.*)"$/s, "$1"),
      });
    }
  }

  /** Adds a block's census of these columns, and returns whether it showed a new kind. */
  add(piece: TablePiece, cells: Cells, dialect: Dialect, columns: readonly number[]): boolean {
    const counts = wordsAt(cells.census, columns.length * kind.CENSUS_SLOTS);
    const fresh: [number, number][] = [];
    let changed = false;
    columns.forEach((column, slot) => {
      const kinds = counts[slot * kind.CENSUS_SLOTS + kind.KINDS];
      this.texts[column] += counts[slot * kind.CENSUS_SLOTS + kind.TEXTS];
      this.blanks[column] += counts[slot * kind.CENSUS_SLOTS + kind.BLANKS];
      const unseen = kinds & ~this.sighted[column];
      if (!unseen) return;
      changed = true;
      this.kinds[column] |= kinds;
      this.sighted[column] |= kinds;
      if (unseen & ~ORDINARY) fresh.push([column, unseen & ~ORDINARY]);
    });
    if (fresh.length > 0) {
      withArena((arena) => {
        useReader(dialect, arena);
        for (const [column, kinds] of fresh) this.sight(piece, cells, dialect, column, kinds);
      });
    }
    this.rows += cells.rows;
    if (cells.rows > 0) {
      const last = wordsAt(cells.bounds + (cells.rows - 1) * (dialect.width + 1) * 4, dialect.width + 1);
      const text = bytesAt(last[0] + 1, Math.min(last[dialect.width] - last[0] - 1, LONGEST_EXCERPT)).toString(
        "latin1",
      );
      this.totalLine = TOTAL.test(text) ? lineAt(piece, last[0] + 1) : undefined;
    }
    return changed;
  }
}
