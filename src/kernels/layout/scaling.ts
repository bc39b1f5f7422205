// What the scaling kernels do with a value.

/** (x - center) / scale, which gives NumPy's result. */
export const DIVIDE = 0;
/** (x - center) × scale, for a scale that is already a reciprocal. */
export const MULTIPLY = 1;
/** x × scale + center */
export const INVERT = 2;
