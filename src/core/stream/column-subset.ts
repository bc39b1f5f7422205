/** Some columns of a matrix: taken out of each block, and put back when they have been changed. */
import type { Arena } from "../../kernels/arena";
import { doublesAt, type Pointer } from "../../kernels/memory";
import { joinKey } from "../groups";
import type { Block, BlockGroups, Planes } from "./block";
import { placeRows } from "./boxes";

export interface ColumnSubset {
  width: number;
  positions: readonly number[];
  /** The columns whose values group the rows. */
  keys: readonly number[];
}

interface Origin {
  whole: Block;
  subset: ColumnSubset;
}

/** Columns of a row-major plane. */
interface Columns {
  plane: Pointer;
  width: number;
  positions: readonly number[];
}

function copyColumns(from: Columns, to: Columns, rows: number): void {
  const source = doublesAt(from.plane, rows * from.width);
  const target = doublesAt(to.plane, rows * to.width);
  from.positions.forEach((position, slot) => {
    const place = to.positions[slot];
    for (let row = 0; row < rows; row++) target[row * to.width + place] = source[row * from.width + position];
  });
}

function allOf(plane: Pointer, width: number, first = 0, count = width): Columns {
  return { plane, width, positions: Array.from({ length: count }, (_, index) => first + index) };
}

function mapPlanes(block: Planes, change: (part: keyof Planes) => Pointer): Planes {
  return { re: change("re"), im: block.im && change("im") };
}

function groupRows(whole: Block, { width, keys }: ColumnSubset, arena: Arena): BlockGroups {
  const values = doublesAt(whole.re, whole.count);
  const ofRow = arena.words(whole.count / width);
  const known = new Map<string, number>();
  for (let row = 0; row < ofRow.length; row++) {
    const key = joinKey(keys.map((column) => String(values[row * width + column])));
    ofRow[row] = known.get(key) ?? known.size;
    known.set(key, ofRow[row]);
  }
  return { keys: [...known.keys()], ofRow: ofRow.byteOffset };
}

export function takeColumns(whole: Block, subset: ColumnSubset, axes: readonly number[], arena: Arena): Block {
  const { width, positions } = subset;
  const rows = whole.count / width;
  const planes = mapPlanes(whole, (part) => {
    const taken = arena.allocate(rows * positions.length * 8);
    copyColumns({ plane: whole[part], width, positions }, allOf(taken, positions.length), rows);
    return taken;
  });
  const groups = subset.keys.length > 0 ? groupRows(whole, subset, arena) : undefined;
  const origin: Origin = { whole, subset };
  return { ...planes, ...placeRows(whole.offset / width, rows, positions.length, axes), groups, origin };
}

/** The whole rows again, with the changed columns in their places, or after the others. */
export function restoreColumns(changed: Block, append: boolean, arena: Arena): Block {
  const { whole, subset } = changed.origin as Origin;
  const { width, positions } = subset;
  const rows = whole.count / width;
  const newWidth = append ? width + positions.length : width;
  const planes = mapPlanes(whole, (part) => {
    const plane = append ? arena.allocate(rows * newWidth * 8) : whole[part];
    if (append) copyColumns(allOf(whole[part], width), allOf(plane, newWidth, 0, width), rows);
    const target = append ? allOf(plane, newWidth, width, positions.length) : { plane, width, positions };
    copyColumns(allOf(changed[part], positions.length), target, rows);
    return plane;
  });
  return { ...planes, ...placeRows(whole.offset / width, rows, newWidth, []) };
}
