/** Within `tolerance`: absolutely near zero, where a z-score has cancelled its digits, and relatively elsewhere. */
export function isClose(got, want, tolerance) {
  return Number.isFinite(want) ? Math.abs(got - want) <= tolerance * Math.max(1, Math.abs(want)) : Object.is(got, want);
}
