// Some kernels are exported only to keep them out of their callers: V8 optimizes a function between calls, so a
// loop inlined into a function that is called once would stay in the baseline compiler.
export { largestMagnitude, scaleBy, scaleFor, sumOfSquares, addScaled } from "./vectors";
export { dotFour, addFour, updateAndDotFour, updateAndAddFour } from "./four-rows";
export { copyBlock, foldColumn } from "./triangularize";
export { startBidiagonal, bidiagonalStep } from "./bidiagonalize";
export { solveBidiagonal, findBlock, shiftedSweep, zeroShiftSweep } from "./bidiagonal-values";
export { fillRandom, largestRitzValue, polynomialGrowth } from "./lanczos";
export { denseProducts, sparseProducts, complexSparseProducts } from "./products";
export { markNonFinite, tiledDistances, finishDistances } from "./distance-tiles";
export { pairDistances } from "./distance-pair";
