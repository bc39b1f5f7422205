/** Asks the kernels what a cell holds, so that the head and the body are read by one grammar. */
import { asNumber } from "../../core/options/values";
import { type Arena, withArena } from "../../kernels/arena";
import * as kind from "../../kernels/layout/cells";
import { bytesAt } from "../../kernels/memory";
import { textKernels } from "../../kernels/text";
import type { Dialect } from "./dialect";

const MISSING_WORDS = ["na", "n/a", "nan", "null", "none", "#n/a", "?", "-", "."];
const LONGEST_WORD = 255;

export const INTEGERS = kind.INTEGER | kind.PADDED | kind.HUGE;
export const NUMBERS =
  INTEGERS | kind.UNMARKED | kind.POINT | kind.COMMA | kind.POINT_OR_GROUP | kind.COMMA_OR_GROUP | kind.COMPLEX;

/** Sets this thread's reader, for as long as the arena lasts. */
export function useReader({ mark, missing }: Pick<Dialect, "mark" | "missing">, arena: Arena): void {
  const numbers = missing.flatMap((word) => asNumber(word.replace(",", ".")) ?? []);
  const words = [...MISSING_WORDS, ...missing]
    .filter((word) => word.length <= LONGEST_WORD)
    .map((word) => String.fromCharCode(word.length) + word.replace(/[A-Z]/g, (letter) => letter.toLowerCase()));
  const list = arena.copyOfBytes(Buffer.from(`${words.join("")}\0`, "latin1"));
  textKernels().configureReading(
    mark.charCodeAt(0),
    list,
    arena.copyOfDoubles(numbers),
    numbers.length,
    arena.allocate(kind.SHAPE_TABLE_BYTES),
  );
}

/** The kind of each cell, given as bytes in a latin1 string. */
export function kindsOf(rows: readonly string[][], missing: string[]): number[][] {
  return withArena((arena) => {
    useReader({ mark: ".", missing }, arena);
    return rows.map((cells) => {
      const text = cells.join("\n");
      let start = arena.allocate(text.length);
      bytesAt(start, text.length).write(text, "latin1");
      return cells.map(({ length }) => textKernels().readCell(start, (start += length + 1) - 1));
    });
  });
}
