// The 64-bit slots of a window: a range of order-preserving keys whose values are being counted or collected.

export const LOWEST_KEY = 0;
export const HIGHEST_KEY = 1;
export const LOWEST_SEEN = 2;
export const HIGHEST_SEEN = 3;
/** A pointer to float64 bin counts, or to the collected values. */
export const STORAGE = 4;
/** A key's bin is its distance from the lowest key, shifted by this much. Negative to collect. */
export const BIN_SHIFT = 5;
export const FILLED = 6;
export const CAPACITY = 7;
export const WINDOW_SLOTS = 8;
