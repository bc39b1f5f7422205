export { affineAcross, affineAlong, reciprocals, stretch, unstretch } from "./affine";
export { joinComplex, magnitudes, splitComplex } from "./complex";
export { narrow, narrowIntegers, swapBytes, widen, widenIntegers } from "./convert";
export { copyPresent, gatherKept, keepLanes } from "./keep";
export { foldMoments, mergeMoments } from "./moments";
export { addMagnitudes, addSquares, foldPowerSums, foldSquaresAcross, mergePowerSums } from "./power-sums";
export { evenStarts, gather, orderByGroup, scatter, transpose } from "./rearrange";
export { absoluteDeviations, selectRanks } from "./select";
export { sift } from "./sift";
