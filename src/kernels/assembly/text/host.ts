// Rare forms that the host converts. See src/kernels/text.ts.

/** The value of unsigned decimal text. */
export declare function parseDecimal(start: usize, end: usize, mark: i32): f64;

/** The first digits of a magnitude, correctly rounded. The exponent of the last one is stored at `exponentAt`. */
export declare function roundDigits(magnitude: f64, digits: i32, exponentAt: usize): u64;

/** Writes the exact value of a stored fixed-point integer, and returns its length. */
export declare function printStored(bits: i64, signed: bool, fraction: i32, mark: i32, out: usize): i32;
