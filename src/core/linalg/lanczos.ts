/**
 * The largest singular value by Golub-Kahan-Lanczos bidiagonalization. Only the latest vectors are kept: losing
 * orthogonality repeats Ritz values that have converged, but doesn't move the largest.
 *
 * Convergence is judged by the Christoffel function. The share of the start vector that lies along singular values
 * above x is at most 1 / Σ pⱼ(x)², where pⱼ are the Lanczos polynomials, and a random start gives each about 1 / n.
 * So once the sum is far above n just past the largest Ritz value, nothing lies beyond. This assumes no gap, and is
 * not misled by a cluster, as a test on the change between steps would be.
 */
import { withArena } from "../../kernels/arena";
import { linalgKernels } from "../../kernels/linalg";
import { doublesAt, type Pointer } from "../../kernels/memory";
import { DOUBLE_BYTES } from "./matrix";

/** A matrix A, scaled as `scaleFor` says, and known by its products. */
export interface Operator {
  /** The number of doubles in u. */
  leftLength: number;
  /** The number of doubles in v and w. */
  rightLength: number;
  /** u ← A v − carry × u, and then w ← w + Aᴴ u. */
  multiply(v: Pointer, u: Pointer, carry: number, w: Pointer): void;
}

export interface Effort {
  maxSteps: number;
  /** A looser margin that is accepted when the steps run out. */
  lastMargin?: number;
}

/** How far past the Ritz value the sum is taken. With `CONFIDENCE`, this asks for a residual near 1e-15. */
const MARGIN = 1e-13;
/** How many times n the sum must be. */
const CONFIDENCE = 1e4;
/** A check costs more as the steps add up, so it comes after this share of more steps. */
const CHECK_SPACING = 1 / 32;
const SMALLEST_CHECK_SPACING = 2;

export function lanczosBytes(leftLength: number, rightLength: number, maxSteps: number): number {
  return (leftLength + 2 * rightLength + 2 * maxSteps) * DOUBLE_BYTES;
}

/** Returns `undefined` if the value has not converged. */
export function lanczos(operator: Operator, { maxSteps, lastMargin = MARGIN }: Effort): number | undefined {
  const { fillRandom, largestRitzValue, polynomialGrowth, scaleBy, sumOfSquares } = linalgKernels();
  const { leftLength, rightLength } = operator;
  return withArena((arena) => {
    const u = arena.doubles(leftLength).byteOffset;
    let v = arena.allocate(rightLength * DOUBLE_BYTES);
    let w = arena.allocate(rightLength * DOUBLE_BYTES);
    const chain = doublesAt(arena.allocate(2 * maxSteps * DOUBLE_BYTES), 2 * maxSteps);
    fillRandom(v, rightLength);
    scaleBy(v, rightLength, 1 / Math.sqrt(sumOfSquares(v, rightLength)));

    let carry = 0;
    let nextCheck = SMALLEST_CHECK_SPACING;
    for (let step = 1; step <= maxSteps; step++) {
      const links = 2 * step;
      doublesAt(w, rightLength).fill(0);
      // u keeps its length α, which `carry` makes up for.
      operator.multiply(v, u, carry, w);
      const alpha = (chain[links - 2] = Math.sqrt(sumOfSquares(u, leftLength)));
      if (alpha === 0) return largestRitzValue(chain.byteOffset, links - 2);
      const beta = (chain[links - 1] = nextDirection(w, v, rightLength, alpha));
      if (beta === 0) return largestRitzValue(chain.byteOffset, links - 1);
      [v, w] = [w, v];
      carry = beta / alpha;

      if (step < nextCheck && step < maxSteps) continue;
      nextCheck = step + Math.max(SMALLEST_CHECK_SPACING, step * CHECK_SPACING);
      const value = largestRitzValue(chain.byteOffset, links);
      const beyond = value * (1 + (step < maxSteps ? MARGIN : lastMargin));
      if (polynomialGrowth(chain.byteOffset, links, beyond) > CONFIDENCE * rightLength) return value;
    }
    return undefined;
  });
}

/** Turns w into the unit vector along w / α − α v, and returns the length that it had. */
function nextDirection(w: Pointer, v: Pointer, length: number, alpha: number): number {
  const { addScaled, scaleBy, sumOfSquares } = linalgKernels();
  scaleBy(w, length, 1 / alpha);
  addScaled(w, v, length, -alpha);
  const beta = Math.sqrt(sumOfSquares(w, length));
  if (beta > 0) scaleBy(w, length, 1 / beta);
  return beta;
}
