// IEEE 754 binary16.

const SIGN = 0x8000;
const INFINITE = 0x7c00;
const QUIET_NAN = 0x7e00;
const FRACTION_BITS = 10;
const LOWEST_EXPONENT = -14;
/** The smallest magnitude that rounds to infinity. */
const OVERFLOW: f64 = 65520;

function powerOfTwo(exponent: i32): f64 {
  return reinterpret<f64>(u64(exponent + 1023) << 52);
}

export function fromHalf(bits: i32): f64 {
  const field = (bits & INFINITE) >> FRACTION_BITS;
  const fraction = bits & ((1 << FRACTION_BITS) - 1);
  const significand = field ? fraction | (1 << FRACTION_BITS) : fraction;
  let magnitude = f64(significand) * powerOfTwo(max(field - 1, 0) + LOWEST_EXPONENT - FRACTION_BITS);
  if ((bits & INFINITE) == INFINITE) magnitude = fraction ? NaN : Infinity;
  return bits & SIGN ? -magnitude : magnitude;
}

/** Rounds once, to nearest even. A significand that rounds up carries into the exponent. */
export function toHalf(value: f64): i32 {
  if (isNaN(value)) return QUIET_NAN;
  const sign = i32(reinterpret<u64>(value) >> 48) & SIGN;
  const magnitude = abs(value);
  if (magnitude >= OVERFLOW) return sign | INFINITE;
  const exponent = max(i32(reinterpret<u64>(magnitude) >> 52) - 1023, LOWEST_EXPONENT);
  const significand = i32(nearest(magnitude * powerOfTwo(FRACTION_BITS - exponent)));
  return sign | (((exponent - LOWEST_EXPONENT) << FRACTION_BITS) + significand);
}
