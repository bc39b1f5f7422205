/** The rounding modes, the default first. */
export const ROUNDINGS = ["floor", "ceiling", "zero", "nearest", "round", "convergent", "simplest"] as const;
export type Rounding = (typeof ROUNDINGS)[number];

/** Whether an inexact quotient, `floor + remainder / divisor` with 0 < remainder < divisor, goes up to `floor + 1`. */
type RoundsUp = (floor: bigint, remainder: bigint, divisor: bigint) => boolean;

const ROUNDS_UP: Record<Rounding, RoundsUp> = {
  floor: () => false,
  ceiling: () => true,
  zero: (floor) => floor < 0n,
  nearest: (_floor, remainder, divisor) => 2n * remainder >= divisor,
  round: (floor, remainder, divisor) => (2n * remainder === divisor ? floor >= 0n : 2n * remainder > divisor),
  convergent: (floor, remainder, divisor) =>
    2n * remainder === divisor ? floor % 2n !== 0n : 2n * remainder > divisor,
  simplest: () => false,
};

/** The exact quotient, rounded to an integer. The divisor may have either sign, but may not be zero. */
export function divideRounded(dividend: bigint, divisor: bigint, rounding: Rounding): bigint {
  if (divisor < 0n) return divideRounded(-dividend, -divisor, rounding);
  let floor = dividend / divisor;
  let remainder = dividend % divisor;
  if (remainder === 0n) return floor;
  // BigInt division truncates towards zero.
  if (remainder < 0n) {
    floor -= 1n;
    remainder += divisor;
  }
  return ROUNDS_UP[rounding](floor, remainder, divisor) ? floor + 1n : floor;
}

/** Makes the function that multiplies by 2^exponent and rounds to an integer. */
export function powerOfTwoScaler(exponent: number, rounding: Rounding): (value: bigint) => bigint {
  const bits = BigInt(Math.abs(exponent));
  if (exponent >= 0) return (value) => value << bits;
  const divisor = 1n << bits;
  const droppedBits = divisor - 1n;
  const roundsUp = ROUNDS_UP[rounding];
  return (value) => {
    const floor = value >> bits;
    const remainder = value & droppedBits;
    return remainder !== 0n && roundsUp(floor, remainder, divisor) ? floor + 1n : floor;
  };
}
