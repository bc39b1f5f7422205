/** The options that the command's flags and the library share. */
import type { Overflow } from "../fixed/format";
import type { Rounding } from "../fixed/rounding";

/** Names, 1-based positions, ranges, globs, a mask or a type. Text is one CSV record; an array has one item each. */
export type ColumnList = string | number | readonly (string | number | boolean)[];

/** How quantiles are interpolated: as MATLAB does, or as NumPy does by default. */
export type QuantileMethod = "hazen" | "linear";

/** Options of `norm`, `normalize`, `fit` and `stats`. */
export interface CommonOptions {
  /** MATLAB's dimension, from 1; or `column`, `row`, `all`, a name, `first/fallback`, or a list of them. */
  dim?: number | "column" | "row" | "all" | (string & {}) | readonly (number | string)[];
  /** NumPy's axis, from 0, or a list. Negative ones count from the end. */
  axis?: number | readonly number[];
  /** A name for each dimension, in place of the tensor's own. */
  dimNames?: readonly string[];
  /** The columns of a matrix to use. */
  dataVariables?: ColumnList;
  /** Columns to leave out. */
  exclude?: ColumnList;
  /** The limit on working memory, in bytes or as text such as `512M`. Default `1G`. */
  maxMemory?: number | string;
  /** Receives each warning. Without it they are dropped. */
  onWarning?: (message: string) => void;
}

/** A vector's p, or a matrix norm. */
export type Order = number | "inf" | "-inf" | "fro" | "nuc";

export interface NormSettings extends CommonOptions {
  /** Default: 2 for a vector, `fro` for a matrix. */
  ord?: Order;
  /** Keep the reduced dimensions, with length 1. */
  keepdims?: boolean;
  /** Skip NaN, where it would make the norm NaN. */
  omitNan?: boolean;
  /** With `matlab`, a matrix defaults to order 2, and one row or column is a vector. */
  convention?: "numpy" | "matlab";
  /** Give the matrix of distances between rows. */
  pairwise?: boolean;
}

export type Method =
  "zscore" | "norm" | "squared-norm" | "clip-norm" | "scale" | "center" | "range" | "medianiqr" | "quantile" | "power";

export type CenterType = "mean" | "median" | number;
export type ScaleType = "std" | "mad" | "iqr" | "first" | "rms" | number;

/** A variant of a method: a keyword, a number, or `[a, b]` for `range`. */
export type MethodType =
  | CenterType
  | ScaleType
  | "robust"
  | "inf"
  | "uniform"
  | "normal"
  | "yeo-johnson"
  | "box-cox"
  | readonly [number, number];

/** The options that define a fit. */
export interface MethodOptions {
  /** Default `zscore`. */
  method?: Method;
  methodType?: MethodType;
  /** The p of `norm` and `clip-norm`. */
  ord?: number | "inf";
  /** What to subtract, in place of a method. */
  center?: CenterType;
  /** What to divide by, in place of a method. */
  scale?: ScaleType;
  /** Added to the norm, or to the squared norm. */
  bias?: number;
  /** Standard deviation divides by n - ddof. Default 1. */
  ddof?: number;
  quantileMethod?: QuantileMethod;
  /** What a scale of 0 does: divide by it and warn (the default), divide by 1, or throw. */
  zeroScale?: "warn" | "one" | "error";
}

/** Options of `fit`. */
export interface FitOptions extends CommonOptions, MethodOptions {
  /** Work within each group of rows that agree in these columns. */
  groupBy?: ColumnList;
}

/** Fixed-point arithmetic for `squared-norm`. Types are written `W.F`: word length and fraction length. */
export interface FixedPointOptions {
  /** The input's type, such as `s16.15` or `u8.4`. */
  fixed?: `${"s" | "u"}${number}.${number}`;
  productType?: "input" | `${number}.${number}`;
  accumulatorType?: "product" | "input" | `${number}.${number}`;
  outputType?: "product" | "accumulator" | "input" | `${number}.${number}`;
  rounding?: Rounding;
  overflow?: Overflow;
}

export interface NormalizeSettings extends FitOptions, FixedPointOptions {
  /** The result's precision. Default: the input's, or float64 for integers. */
  dtype?: "float16" | "float32" | "float64";
  /** Keep the columns, and add the normalized ones after them. */
  append?: boolean;
  /** Undo `params`. */
  inverse?: boolean;
  /** Hold the output of `range` within its ends. */
  clip?: boolean;
}

/** A field of `stats`. `p99.9` is a percentile. */
export type StatName =
  | "count"
  | "missing"
  | "mean"
  | "std"
  | "min"
  | "q1"
  | "median"
  | "q3"
  | "max"
  | "sum"
  | "var"
  | "mad"
  | "iqr"
  | "rms"
  | "l1"
  | "l2"
  | "linf"
  | "skew"
  | "kurtosis"
  | `p${number}`;

/** Options of `stats`. */
export interface StatsOptions extends CommonOptions {
  /** Default: count, missing, mean, std, min, q1, median, q3 and max. */
  stats?: readonly StatName[];
  /** Standard deviation and variance divide by n - ddof. Default 1. */
  ddof?: number;
  quantileMethod?: QuantileMethod;
  /** Describe each group of rows that agree in these columns. */
  groupBy?: ColumnList;
}

/** Options before they are checked: any value may be text from a command line. */
export type Unchecked<Options> = { [Name in keyof Options]?: unknown };
