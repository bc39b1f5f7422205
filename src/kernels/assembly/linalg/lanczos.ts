// The small problem inside the Lanczos method: a symmetric tridiagonal matrix, whose eigenvalues are the Ritz values.
// Its `chain` has one pair for each step: α, on the diagonal, and β, beside it.
import { largestMagnitude } from "./vectors";

const GOLDEN_GAMMA: u64 = 0x9e3779b97f4a7c15;
const FIRST_MIXER: u64 = 0xbf58476d1ce4e5b9;
const SECOND_MIXER: u64 = 0x94d049bb133111eb;

/** Uniform numbers between −1 and 1, the same on every call, from SplitMix64. */
export function fillRandom(x: usize, count: usize): void {
  for (let i: usize = 0; i < count; i++) {
    let bits = u64(i + 1) * GOLDEN_GAMMA;
    bits = (bits ^ (bits >> 30)) * FIRST_MIXER;
    bits = (bits ^ (bits >> 27)) * SECOND_MIXER;
    store<f64>(x + (i << 3), f64(i64(bits ^ (bits >> 31))) / f64(i64.MAX_VALUE));
  }
}

/**
 * Σ pⱼ(x)² over the orthonormal polynomials of the chain, or 0 if x is not above every Ritz value, which a Sturm
 * sequence tells.
 */
export function polynomialGrowth(chain: usize, steps: usize, x: f64): f64 {
  let polynomial: f64 = 1;
  let sum: f64 = 1;
  let carried: f64 = 0;
  for (let at = chain; at < chain + (steps << 4); at += 16) {
    const pivot = x - load<f64>(at) - carried;
    if (pivot <= 0) return 0;
    const beta = load<f64>(at, 8);
    polynomial *= pivot / beta;
    sum += polynomial * polynomial;
    carried = beta * (beta / pivot);
  }
  return sum;
}

/** Bisection, between 0 and Gershgorin's bound. */
export function largestRitzValue(chain: usize, steps: usize): f64 {
  let below: f64 = 0;
  let above = 3 * largestMagnitude(chain, 2 * steps);
  while (true) {
    const middle = 0.5 * (below + above);
    if (middle <= below || middle >= above) return below;
    if (polynomialGrowth(chain, steps, middle) == 0) below = middle;
    else above = middle;
  }
}
