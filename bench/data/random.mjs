// Random numbers as a function of a seed and a position, so that every layout of a data set holds the same values.

/** MurmurHash3's finalizer. */
function mix(bits) {
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return bits ^ (bits >>> 16);
}

/** Uniform between 0 and 1, both excluded. */
export function uniform(seed, position) {
  return ((mix(mix(position) + Math.imul(seed, 0x9e3779b9)) >>> 0) + 0.5) / 2 ** 32;
}

/** Standard normal, by the Box-Muller transform. */
export function normal(seed, position) {
  return Math.sqrt(-2 * Math.log(uniform(seed, position))) * Math.cos(2 * Math.PI * uniform(~seed, position));
}
