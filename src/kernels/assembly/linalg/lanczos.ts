// The small problem inside Lanczos bidiagonalization. Its coefficients α₁, β₁, α₂, … form a `chain`: the off-diagonal
// of a symmetric tridiagonal matrix with a zero diagonal, whose eigenvalues are ± the Ritz values.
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
export function polynomialGrowth(chain: usize, count: usize, x: f64): f64 {
  let pivot = x;
  let polynomial: f64 = 1;
  let sum: f64 = 1;
  for (let at: usize = 0; at < count << 3; at += 8) {
    const link = load<f64>(chain + at);
    polynomial *= pivot / link;
    sum += polynomial * polynomial;
    pivot = x - link * (link / pivot);
    if (pivot <= 0) return 0;
  }
  return sum;
}

/** Bisection, between the largest link and Gershgorin's bound. */
export function largestRitzValue(chain: usize, count: usize): f64 {
  let below = largestMagnitude(chain, count);
  let above = 2 * below;
  while (true) {
    const middle = 0.5 * (below + above);
    if (middle <= below || middle >= above) return below;
    if (polynomialGrowth(chain, count, middle) == 0) below = middle;
    else above = middle;
  }
}
