/** The saved form of a fit. docs/params.md describes it; every later release must open it. */

export const PARAMS_FORMAT = "normkit-params";
export const PARAMS_VERSION = 1;

/** A number. What JSON lacks is text: `"NaN"`, `"Inf"`, `"-Inf"`, `"-0"`, and complex numbers such as `"1+2i"`. */
export type SavedNumber = number | string;

/** What a fit found for one lane. */
export interface LaneParams {
  /** The cells that name the lane's group. */
  group?: string[];
  /** The column's name, or its 1-based position. */
  column?: string | number;
  center?: SavedNumber;
  scale?: SavedNumber;
  /** The scale is `scale` × 2^`scaleExponent`, where it would overflow or underflow. */
  scaleExponent?: number;
  /** For `range`. */
  min?: SavedNumber;
  max?: SavedNumber;
  /** For `power`. */
  lambda?: SavedNumber;
  pivot?: SavedNumber;
  /** For `quantile`. */
  quantiles?: SavedNumber[];
  /** The sums behind the fit, which let it merge with others. */
  state?: Record<string, Record<string, SavedNumber>>;
}

/** A fit, as `fit` returns it and `--save-params` writes it. It survives `JSON.stringify`. */
export interface Params {
  format: typeof PARAMS_FORMAT;
  version: number;
  method: string;
  options: Record<string, SavedNumber | SavedNumber[]>;
  /** The shape that was fitted, with `null` for each dimension along a lane. */
  shape: (number | null)[];
  /** The names of the fitted columns, if there was a header. */
  columns?: string[];
  /** Where the fitted columns were, from 1. */
  positions?: number[];
  /** With `positions`: how many columns the input had, fitted or not. */
  width?: number;
  /** The columns that grouped the rows: names, or positions as text. */
  groupBy?: string[];
  lanes: LaneParams[];
}
