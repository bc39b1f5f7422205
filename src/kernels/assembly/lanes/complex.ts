// Blocks hold complex numbers as two planes.
import { get, set } from "./access";

/** A NaN in either part makes both NaN, so that the planes agree on what is missing. */
export function splitComplex(pairs: usize, count: i32, re: usize, im: usize): void {
  for (let index = 0; index < count; index++) {
    const real = get(pairs, 2 * index);
    const imaginary = get(pairs, 2 * index + 1);
    const missing = isNaN(real) || isNaN(imaginary);
    set(re, index, missing ? NaN : real);
    set(im, index, missing ? NaN : imaginary);
  }
}

export function joinComplex(re: usize, im: usize, count: i32, pairs: usize): void {
  for (let index = 0; index < count; index++) {
    set(pairs, 2 * index, get(re, index));
    set(pairs, 2 * index + 1, get(im, index));
  }
}

export function magnitudes(re: usize, im: usize, count: i32, out: usize): void {
  for (let index = 0; index < count; index++) set(out, index, Math.hypot(get(re, index), get(im, index)));
}
