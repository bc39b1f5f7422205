/** The spectral norm of a sparse matrix, which is never made dense. */
import { withArena } from "../../kernels/arena";
import { linalgKernels } from "../../kernels/linalg";
import { doublesAt, wordsAt } from "../../kernels/memory";
import { limitError } from "../errors";
import { type Components, findComponents } from "./components";
import { entryCount, type SparseMatrix } from "./csr";
import { lanczos, type Operator } from "./lanczos";
import { largestPart } from "./matrix";

export { type Entries, fromEntries, type SparseMatrix, transposed } from "./csr";

/** Lanczos gives up after visiting this many entries, rows and columns, within the bounds on steps below. */
const WORK_LIMIT = 3e10;
const FEWEST_STEPS = 2000;
const MOST_STEPS = 200_000;
/** Exact arithmetic needs a step for each row or column at most; rounding makes it a few times that. */
const STEPS_PER_SIDE = 50;
/** The relative error that is accepted when the steps run out. */
const LAST_MARGIN = 1e-10;

/** The entries must be finite, and are left as they are. Throws a limit error rather than return a rough value. */
export function largestSparseSingularValue(matrix: SparseMatrix): number {
  const count = entryCount(matrix);
  const largestEntry = largestPart(matrix, count);
  if (largestEntry === 0) return 0;
  const scale = linalgKernels().scaleFor(largestEntry);
  const affordable = Math.floor(WORK_LIMIT / (count + matrix.rows + matrix.columns));
  const stepLimit = Math.min(Math.max(affordable, FEWEST_STEPS), MOST_STEPS);

  return withArena((arena) => {
    const components = findComponents(matrix, arena);
    const { rowStarts, widths } = components;
    const bounds = frobeniusNorms(matrix, scale, components, arena.doubles(components.count));
    let largest = largestEntry * scale;
    for (let component = 0; component < components.count; component++) {
      if (bounds[component] <= largest) continue;
      const side = Math.min(rowStarts[component + 1] - rowStarts[component], widths[component]);
      const maxSteps = Math.min(stepLimit, STEPS_PER_SIDE * side);
      const value =
        side === 1
          ? bounds[component]
          : lanczos(operatorOf(matrix, scale, components, component), { maxSteps, lastMargin: LAST_MARGIN });
      if (value === undefined) {
        throw limitError(
          `the 2-norm of this sparse matrix did not converge in ${maxSteps} Lanczos steps, as its largest singular ` +
            "values lie too close together; the orders fro, 1 and inf need no iteration",
        );
      }
      largest = Math.max(largest, value);
    }
    return largest / scale;
  });
}

/** A component's Frobenius norm bounds its spectral norm, and equals it for one row or column. Kahan summation. */
function frobeniusNorms(matrix: SparseMatrix, scale: number, components: Components, out: Float64Array): Float64Array {
  const { rowList, rowStarts, indices } = components;
  const starts = wordsAt(matrix.starts, matrix.rows + 1);
  const re = doublesAt(matrix.re, indices.length);
  const im = matrix.im ? doublesAt(matrix.im, indices.length) : undefined;
  for (let component = 0; component < components.count; component++) {
    let sum = 0;
    let excess = 0;
    for (let i = rowStarts[component]; i < rowStarts[component + 1]; i++) {
      for (let at = starts[rowList[i]]; at < starts[rowList[i] + 1]; at++) {
        const term = (re[at] * scale) ** 2 + (im ? (im[at] * scale) ** 2 : 0) - excess;
        const next = sum + term;
        excess = next - sum - term;
        sum = next;
      }
    }
    out[component] = Math.sqrt(sum);
  }
  return out;
}

function operatorOf(matrix: SparseMatrix, scale: number, components: Components, component: number): Operator {
  const { complexSparseProducts, sparseProducts } = linalgKernels();
  const { starts, re, im } = matrix;
  const { rowList, rowStarts, widths } = components;
  const list = rowList.byteOffset + rowStarts[component] * rowList.BYTES_PER_ELEMENT;
  const rows = rowStarts[component + 1] - rowStarts[component];
  const indices = components.indices.byteOffset;
  const parts = im ? 2 : 1;
  return {
    leftLength: parts * rows,
    rightLength: parts * widths[component],
    multiply: im
      ? (v, u, carry, w) => complexSparseProducts(list, rows, starts, indices, re, im, scale, v, u, carry, w)
      : (v, u, carry, w) => sparseProducts(list, rows, starts, indices, re, scale, v, u, carry, w),
  };
}
