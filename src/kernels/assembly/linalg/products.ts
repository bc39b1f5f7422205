// The product of a Lanczos step, w ← w + factor × Aᴴ A v, in one pass over the matrix. Each row gives its element of
// A v, and is then added to w while it is still in the cache.
import { addMultiple, conjugate, innerProduct, product, scalarAt, times } from "./complex";
import { addFour, dotFour } from "./four-rows";
import { scaleBy } from "./vectors";

/**
 * A complex vector has all its real parts, then all its imaginary parts. v and w stand for their conjugates, which
 * changes no singular value.
 */
export function denseProduct(
  matrix: usize,
  plane: usize,
  rows: usize,
  columns: usize,
  v: usize,
  w: usize,
  factor: f64,
  scalars: usize,
): void {
  const stride = columns << 3;
  const vPlane = plane ? stride : 0;
  let i: usize = 0;
  for (; !plane && i + 4 <= rows; i += 4) {
    dotFour(matrix + i * stride, stride, columns, v, scalars);
    scaleBy(scalars, 4, factor);
    addFour(matrix + i * stride, stride, columns, scalars, w);
  }
  for (; i < rows; i++) {
    const row = matrix + i * stride;
    addMultiple(w, vPlane, row, plane, columns, conjugate(times(innerProduct(row, plane, v, vPlane, columns), factor)));
  }
}

/** A is `scale` times the CSR rows whose numbers are listed at `rowList`. */
export function sparseProduct(
  rowList: usize,
  rows: usize,
  starts: usize,
  indices: usize,
  values: usize,
  scale: f64,
  v: usize,
  w: usize,
  factor: f64,
): void {
  for (let i: usize = 0; i < rows; i++) {
    const bounds = starts + (load<usize>(rowList + (i << 2)) << 2);
    const start = load<usize>(bounds);
    const end = load<usize>(bounds, 4);
    let sum: f64 = 0;
    for (let k = start; k < end; k++) {
      sum += load<f64>(values + (k << 3)) * scale * load<f64>(v + (load<usize>(indices + (k << 2)) << 3));
    }
    sum *= factor;
    for (let k = start; k < end; k++) {
      const target = w + (load<usize>(indices + (k << 2)) << 3);
      store<f64>(target, load<f64>(target) + load<f64>(values + (k << 3)) * scale * sum);
    }
  }
}

/** The same for complex entries. Here each element of a vector has its two parts side by side. */
export function complexSparseProduct(
  rowList: usize,
  rows: usize,
  starts: usize,
  indices: usize,
  re: usize,
  im: usize,
  scale: f64,
  v: usize,
  w: usize,
  factor: f64,
): void {
  for (let i: usize = 0; i < rows; i++) {
    const bounds = starts + (load<usize>(rowList + (i << 2)) << 2);
    const start = load<usize>(bounds);
    const end = load<usize>(bounds, 4);
    let sum = f64x2.splat(0);
    for (let k = start; k < end; k++) {
      const entry = times(scalarAt(re + (k << 3), im - re), scale);
      sum = f64x2.add(sum, product(entry, v128.load(v + (load<usize>(indices + (k << 2)) << 4))));
    }
    sum = times(sum, factor);
    for (let k = start; k < end; k++) {
      const entry = times(scalarAt(re + (k << 3), im - re), scale);
      const target = w + (load<usize>(indices + (k << 2)) << 4);
      v128.store(target, f64x2.add(v128.load(target), product(conjugate(entry), sum)));
    }
  }
}
