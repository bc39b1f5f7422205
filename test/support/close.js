import { expect } from "vitest";

const isList = (value) => Array.isArray(value) || ArrayBuffer.isView(value);

/**
 * Expects `|got - want| <= atol + rtol * |want|` of two numbers, or throughout two arrays (typed or nested) of one
 * shape. NaN equals NaN, and an infinity equals only itself. `label` leads the message of a failure.
 */
export function expectClose(got, want, { rtol = 1e-12, atol = 0, label = "value" } = {}) {
  const isClose = (a, b) =>
    typeof a === "number" && (Number.isFinite(b) ? Math.abs(a - b) <= atol + rtol * Math.abs(b) : Object.is(a, b));

  function firstDifference(a, b) {
    if (!isList(b)) return isClose(a, b) ? undefined : ` is ${a}, not ${b} (rtol ${rtol}, atol ${atol})`;
    if (!isList(a)) return ` is ${a}, not an array`;
    if (a.length !== b.length) return ` has length ${a.length}, not ${b.length}`;
    for (let i = 0; i < b.length; i++) {
      const difference = firstDifference(a[i], b[i]);
      if (difference) return `[${i}]${difference}`;
    }
    return undefined;
  }

  const difference = firstDifference(got, want);
  expect(difference && label + difference).toBeUndefined();
}
