import { type Complex, type DType, DTYPES, isFloating } from "../../core/dtype";
import type { FixedType } from "../../core/fixed/format";
import { Arena } from "../../kernels/arena";
import { SIGNED } from "../../kernels/layout/elements";
import { bytesAt } from "../../kernels/memory";
import { textKernels } from "../../kernels/text";

export const MOST_DIGITS = 17;
/** A sign, 17 digits, a mark and an exponent, with some to spare. */
const FLOAT_BYTES = 26;

/** How a block's values are printed. */
export interface Style {
  dtype: DType;
  fixed?: FixedType;
  /** Significant digits; else the shortest text that reads back the same. */
  precision?: number;
  mark?: string;
}

/** Sets this thread's printer, and returns the most bytes that a value can take. */
export function usePrinter({ dtype, fixed, precision = 0, mark = "." }: Style): number {
  const { kind, size, parts } = DTYPES[dtype];
  textKernels().configurePrinting(size, precision, mark.charCodeAt(0));
  if (fixed || !isFloating(dtype))
    textKernels().configureStoredIntegers(fixed?.signed ?? kind === SIGNED, fixed?.fraction ?? 0);
  return parts * (FLOAT_BYTES + Math.abs(fixed?.fraction ?? 0));
}

let scratch: { parts: Float64Array; text: Buffer } | undefined;

/** One number as the kernels print it, for reports. */
export function formatNumber(value: number | Complex, precision?: number): string {
  if (!scratch) {
    const arena = new Arena();
    scratch = { parts: arena.doubles(2), text: bytesAt(arena.allocate(4 * FLOAT_BYTES), 4 * FLOAT_BYTES) };
  }
  const { parts, text } = scratch;
  const real = typeof value === "number";
  [parts[0], parts[1]] = real ? [value, 0] : [value.re, value.im];
  usePrinter({ dtype: "float64", precision });
  const end = textKernels().printValue(parts.byteOffset, real ? 0 : parts.byteOffset + 8, 0, text.byteOffset) >>> 0;
  return text.toString("latin1", 0, end - text.byteOffset);
}
