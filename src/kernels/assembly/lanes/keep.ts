// Keeps each lane's values as a linked list of pieces: the previous piece, a count, and that many values.
import { laneId, laneStart, setWord, word } from "./access";

const PIECE_HEADER: usize = 8;

/** Copies the values that aren't NaN, and returns their number. */
export function copyPresent(start: usize, end: usize, out: usize): i32 {
  let to = out;
  for (let at = start; at < end; at += 8) {
    const value = load<f64>(at);
    store<f64>(to, value);
    to += usize(value == value) << 3;
  }
  return i32((to - out) >> 3);
}

/** `space` needs 8 bytes for each value and each lane. */
export function keepLanes(
  values: usize,
  starts: usize,
  lanes: i32,
  ids: usize,
  first: i32,
  heads: usize,
  space: usize,
): void {
  for (let lane = 0; lane < lanes; lane++) {
    const id = laneId(ids, first, lane);
    const count = copyPresent(
      laneStart(values, starts, lane),
      laneStart(values, starts, lane + 1),
      space + PIECE_HEADER,
    );
    setWord(space, 0, word(heads, id));
    setWord(space, 1, count);
    setWord(heads, id, i32(space));
    space += PIECE_HEADER + (usize(count) << 3);
  }
}

export function gatherKept(head: usize, out: usize): void {
  for (let piece = head; piece; piece = usize(word(piece, 0))) {
    const bytes = usize(word(piece, 1)) << 3;
    for (let at: usize = 0; at < bytes; at += 16) v128.store(out + at, v128.load(piece + PIECE_HEADER + at));
    out += bytes;
  }
}
