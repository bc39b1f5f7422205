// Fixed point as the manual words it, in exact fractions of real values. It shares no code or method with src:
// no shifts or masks, and rounding chooses between the two neighbouring integers by their distance.

const abs = (n) => (n < 0n ? -n : n);

export const fraction = (top, bottom = 1n) => (bottom < 0n ? { top: -top, bottom: -bottom } : { top, bottom });
const times = (a, b) => fraction(a.top * b.top, a.bottom * b.bottom);
const over = (a, b) => fraction(a.top * b.bottom, a.bottom * b.top);
const plus = (a, b) => fraction(a.top * b.bottom + b.top * a.bottom, a.bottom * b.bottom);
const twoTo = (power) => (power < 0 ? fraction(1n, 2n ** BigInt(-power)) : fraction(2n ** BigInt(power)));

/** The exact value of a finite double, from its bits. */
export function fractionOfDouble(value) {
  const [bits] = new BigUint64Array(Float64Array.of(Math.abs(value)).buffer);
  const [exponent, mantissa] = [Number(bits / 2n ** 52n), bits % 2n ** 52n];
  const significand = exponent === 0 ? mantissa : mantissa + 2n ** 52n;
  return times(fraction(value < 0 ? -significand : significand), twoTo(Math.max(exponent, 1) - 1075));
}

export function round({ top, bottom }, rounding) {
  const inner = top / bottom;
  if (inner * bottom === top) return inner;
  const outer = top < 0n ? inner - 1n : inner + 1n;
  const [lower, upper] = top < 0n ? [outer, inner] : [inner, outer];
  const distance = (n) => abs(n * bottom - top);
  const closest = (tie) =>
    distance(lower) === distance(upper) ? tie : distance(lower) < distance(upper) ? lower : upper;
  return {
    floor: lower,
    simplest: lower,
    ceiling: upper,
    zero: inner,
    nearest: closest(upper),
    round: closest(outer),
    convergent: closest(lower % 2n === 0n ? lower : upper),
  }[rounding];
}

export function range({ signed, word }) {
  return signed ? [-(2n ** BigInt(word - 1)), 2n ** BigInt(word - 1) - 1n] : [0n, 2n ** BigInt(word) - 1n];
}

/** A real value as a stored integer of `type`: rounded, then wrapped or saturated. */
export function cast(value, type, { rounding, overflow }) {
  const exact = round(times(value, twoTo(type.fraction)), rounding);
  const [min, max] = range(type);
  const span = max - min + 1n;
  const wrapped = ((((exact - min) % span) + span) % span) + min;
  const saturated = exact < min ? min : exact > max ? max : exact;
  const stored = overflow === "wrap" ? wrapped : saturated;
  return { stored, overflowed: stored !== exact };
}

/** The squared-norm of one lane of stored integers. A complex lane is its real and imaginary parts in turn. */
export function squaredNorm(lane, bias, format) {
  const { input, product, accumulator, output } = format;
  let overflows = 0;
  const real = (stored, type) => over(fraction(stored), twoTo(type.fraction));
  const store = (value, type) => {
    const { stored, overflowed } = cast(value, type, format);
    if (overflowed) overflows++;
    return stored;
  };
  const through = (value, type) => real(store(value, type), type);

  const values = lane.map((stored) => real(stored, input));
  let sum = fraction(0n);
  for (const term of [...values.map((x) => times(x, x)), fractionOfDouble(bias)]) {
    sum = through(plus(sum, through(through(term, product), accumulator)), accumulator);
  }
  const quotients = values.map((x) => {
    if (sum.top !== 0n) return store(over(x, sum), output);
    if (x.top === 0n) return 0n;
    overflows++;
    return range(output)[x.top < 0n ? 0 : 1];
  });
  return { sum: store(sum, accumulator), quotients, overflows };
}
