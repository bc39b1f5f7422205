import { code, type Exports } from "./built/linalg";
import { lazyKernels } from "./load";

/** Matrix loops: singular values, sparse products, distances. */
export const linalgKernels = lazyKernels<Exports>("linalg", code);
