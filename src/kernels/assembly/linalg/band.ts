// The largest eigenvalue of a symmetric band matrix G, by bisection: x I − G has a Cholesky factor exactly when x is
// above it. Row i of a band holds G[i, i], G[i, i + 1], … in `width` doubles.

/** Adds the outer product of one CSR row with itself. A complex entry a + bi stands for the block [a, −b; b, a]. */
export function addToGram(
  band: usize,
  width: usize,
  start: usize,
  end: usize,
  indices: usize,
  re: usize,
  im: usize,
  scale: f64,
): void {
  for (let p = start; p < end; p++) {
    const i = load<usize>(indices + (p << 2));
    const a = load<f64>(re + (p << 3)) * scale;
    const b = im ? load<f64>(im + (p << 3)) * scale : 0;
    for (let q = p; q < end; q++) {
      const j = load<usize>(indices + (q << 2));
      const c = load<f64>(re + (q << 3)) * scale;
      if (!im) {
        addEntry(band, width, i, j, a * c);
        continue;
      }
      const d = load<f64>(im + (q << 3)) * scale;
      addEntry(band, width, 2 * i, 2 * j, a * c + b * d);
      addEntry(band, width, 2 * i + 1, 2 * j + 1, a * c + b * d);
      if (i == j) continue;
      addEntry(band, width, 2 * i, 2 * j + 1, b * c - a * d);
      addEntry(band, width, 2 * i + 1, 2 * j, a * d - b * c);
    }
  }
}

function addEntry(band: usize, width: usize, row: usize, column: usize, value: f64): void {
  const at = band + ((row * width + column - row) << 3);
  store<f64>(at, load<f64>(at) + value);
}

/**
 * Whether x I − G is positive definite, by LDLᵀ elimination. Only the `width` × `width` corner that is being updated
 * is kept, in `corner`, which has the layout of a band and must start as zeros.
 */
export function isAboveSpectrum(band: usize, size: usize, width: usize, x: f64, corner: usize, pivotRow: usize): bool {
  const stride = width << 3;
  for (let row = band; row < band + size * stride; row += stride) {
    for (let at: usize = 0; at < stride; at += 8)
      store<f64>(pivotRow + at, load<f64>(row + at) + load<f64>(corner + at));
    const pivot = x - load<f64>(pivotRow);
    if (!(pivot > 0)) return false;
    // The corner moves down by one row as it takes the update.
    let to = corner;
    for (let i: usize = 8; i < stride; i += 8, to += stride) {
      const factor = load<f64>(pivotRow + i) / pivot;
      for (let at: usize = 0; i + at < stride; at += 8) {
        store<f64>(to + at, load<f64>(to + stride + at) + factor * load<f64>(pivotRow + i + at));
      }
    }
  }
  return true;
}
