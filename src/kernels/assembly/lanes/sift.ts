// One pass of selection by histogram: each value that falls in one of its lane's windows is counted or collected.
import { BIN_SHIFT, CAPACITY, FILLED, HIGHEST_KEY, HIGHEST_SEEN } from "../../layout/window";
import { LOWEST_KEY, LOWEST_SEEN, STORAGE, WINDOW_SLOTS } from "../../layout/window";
import { get, laneId, laneStart, set, word } from "./access";

const WINDOW_BYTES: usize = WINDOW_SLOTS * 8;

function slot(window: usize, index: i32): i64 {
  return load<i64>(window + (usize(index) << 3));
}

function setSlot(window: usize, index: i32, value: i64): void {
  store<i64>(window + (usize(index) << 3), value);
}

/** A signed integer that sorts as the value does. Both zeros have the key 0. */
function keyOf(value: f64): i64 {
  const bits = reinterpret<i64>(value);
  return select<i64>(i64.MIN_VALUE - bits, bits, bits < 0);
}

function record(window: usize, value: f64, key: i64): void {
  const storage = usize(slot(window, STORAGE));
  const filled = slot(window, FILLED);
  setSlot(window, FILLED, filled + 1);
  if (slot(window, BIN_SHIFT) < 0) {
    if (filled < slot(window, CAPACITY)) set(storage, i32(filled), value);
    return;
  }
  const bin = i32(u64(key - slot(window, LOWEST_KEY)) >> slot(window, BIN_SHIFT));
  set(storage, bin, get(storage, bin) + 1);
  setSlot(window, LOWEST_SEEN, min(slot(window, LOWEST_SEEN), key));
  setSlot(window, HIGHEST_SEEN, max(slot(window, HIGHEST_SEEN), key));
}

/**
 * Lane i owns the windows from windowStarts[i] up to windowStarts[i + 1], which are ascending and disjoint.
 * With `centers`, the values are absolute deviations from them.
 */
export function sift(
  values: usize,
  starts: usize,
  lanes: i32,
  ids: usize,
  first: i32,
  windows: usize,
  windowStarts: usize,
  centers: usize,
): void {
  for (let lane = 0; lane < lanes; lane++) {
    const id = laneId(ids, first, lane);
    const count = word(windowStarts, id + 1) - word(windowStarts, id);
    if (count == 0) continue;
    const end = laneStart(values, starts, lane + 1);
    for (let at = laneStart(values, starts, lane); at < end; at += 8) {
      const value = centers ? abs(load<f64>(at) - get(centers, id)) : load<f64>(at);
      if (isNaN(value)) continue;
      const key = keyOf(value);
      let window = windows + usize(word(windowStarts, id)) * WINDOW_BYTES;
      for (let left = count; left > 1; left -= left >> 1) {
        const middle = window + usize(left >> 1) * WINDOW_BYTES;
        window = select<usize>(middle, window, slot(middle, LOWEST_KEY) <= key);
      }
      const lowest = slot(window, LOWEST_KEY);
      if (u64(key - lowest) <= u64(slot(window, HIGHEST_KEY) - lowest)) record(window, value, key);
    }
  }
}
