/** Lines a saved fit up with the data that it is applied to. */
import type { Arena } from "../../kernels/arena";
import type { Context } from "../context";
import { isComplex } from "../dtype";
import { dataError, usageError } from "../errors";
import { factorFor } from "../normalize/affine";
import { type Fit, listLanes } from "../normalize/fit";
import { LARGEST_PLAIN_CENTER } from "../normalize/scaling";
import type { LaneTable } from "../normalize/transform";
import {
  type Header,
  positionsNamed,
  selectColumns,
  type Selection,
  strictPick,
  suggestColumn,
} from "../options/columns";
import type { NormalizeSettings, Unchecked } from "../options/types";
import { formatShape, plural, quote } from "../phrases";
import { indices, product, walkStored, withoutAxes } from "../shape";
import { laneNamer } from "../statistics/source-population";
import type { Source } from "../stream/source";
import type { Task } from "../task";
import type { LoadedFit } from "./load";
import { loadNumber } from "./numbers";
import { isByColumn } from "./save";
import type { LaneParams, Params } from "./schema";

/** A fit, and which of its columns the chosen columns of the data are. */
export interface Match {
  selection: Selection;
  slots?: number[];
}

/** Among columns of one name, the fit's position settles it, or else their order. */
function locateByName({ columns = [], positions = [] }: Params, names: readonly string[]): (number | undefined)[] {
  const byName = new Map<string, number[]>();
  names.forEach((name, position) => byName.set(name, [...(byName.get(name) ?? []), position]));
  const taken = new Set<number>();
  return columns.map((name, slot) => {
    const free = (byName.get(name) ?? positionsNamed(name, names)).filter((position) => !taken.has(position));
    const position = free.includes(positions[slot] - 1) ? positions[slot] - 1 : free.at(0);
    if (position !== undefined) taken.add(position);
    return position;
  });
}

/** Where each of the fit's columns is in the data. Without names on both sides, only positions can tell. */
function locate(params: Params, { width = 0, columns }: Header): (number | undefined)[] {
  if (params.columns && columns) return locateByName(params, columns);
  const count = params.positions?.length ?? params.columns?.length ?? params.shape[1] ?? width;
  if (count === width) return indices(width);
  if (params.positions?.every((position) => position <= width)) return params.positions.map((position) => position - 1);
  throw dataError(`the fit has ${plural(count, "column")} and the data has ${width}, with no names to match them by`);
}

function locateKey(name: string, named: boolean, { width = 0, columns }: Header): number {
  const position = named ? positionsNamed(name, columns ?? []).at(0) : Number(name) - 1;
  if (position !== undefined && position >= 0 && position < width) return position;
  throw dataError(`the fit is grouped by column ${quote(name)}, which is not here${suggestColumn(name, columns)}`);
}

/** `--data-variables` and `--exclude` choose among the fit's columns, so that one of them can be scaled back alone. */
export function matchColumns({ params }: LoadedFit, options: Unchecked<NormalizeSettings>, header: Header): Match {
  const narrowed = options.dataVariables !== undefined || options.exclude !== undefined;
  if (header.width === undefined || params.shape.length !== 2) {
    if (narrowed || options.append)
      throw usageError("columns can be chosen or appended only with a fit of a table's columns");
    return { selection: { keys: [], fitted: true } };
  }
  const located = locate(params, header);
  const chosen = selectColumns(options, header).picks;
  const stray = chosen?.find((pick) => pick.strict && !located.includes(pick.position));
  if (stray)
    throw usageError(
      `column ${quote(header.columns?.[stray.position] ?? String(stray.position + 1))} is not in the fit`,
    );
  const absent = params.columns?.[located.indexOf(undefined)];
  if (absent !== undefined && options.dataVariables === undefined) {
    const hint = suggestColumn(absent, header.columns);
    throw dataError(
      `the fit's column ${quote(absent)} is missing${hint}\nTo apply only some of its columns, name them with -c.`,
    );
  }
  const wanted = new Set(chosen?.map((pick) => pick.position) ?? located);
  const slots = indices(located.length).filter((slot) => located[slot] !== undefined && wanted.has(located[slot]));
  if (slots.length === 0) throw usageError("the selection leaves none of the fit's columns");
  const picks = slots.map((slot) => strictPick(located[slot] ?? 0));
  const keys = (params.groupBy ?? []).map((name) => locateKey(name, !!params.columns, header));
  const whole =
    !options.append && picks.length === header.width && picks.every((pick, index) => pick.position === index);
  return { selection: { picks, keys, fitted: true, whole }, slots };
}

function tableOf(lanes: readonly LaneParams[], arena: Arena): LaneTable {
  const table: LaneTable = {};
  const add = (field: keyof LaneTable, values: readonly number[]): void =>
    void (table[field] = arena.copyOfDoubles(values));
  const part = (name: keyof LaneParams, which = 0): number[] =>
    lanes.map((lane) => loadNumber(lane[name])?.[which] ?? NaN);
  if (lanes[0]?.quantiles) {
    const knots = lanes.map((lane) => (lane.quantiles ?? []).map(Number));
    let total = 0;
    add(
      "knotStart",
      knots.map(({ length }) => (total += length) - length),
    );
    add(
      "knotCount",
      knots.map(({ length }) => length),
    );
    add("knots", knots.flat());
    return table;
  }
  let [centers, scales] = [part("center"), part("scale")];
  let factors = lanes.map((lane) => 2 ** (-(lane.scaleExponent ?? 0) / 2));
  if (lanes[0]?.min !== undefined) {
    const [mins, maxes] = [part("min"), part("max")];
    const extent = (lane: number, factor: number): number =>
      maxes[lane] * factor * factor - mins[lane] * factor * factor;
    factors = mins.map((_, lane) => factorFor(extent(lane, 1), (factor) => extent(lane, factor)));
    [centers, scales] = [mins, factors.map((factor, lane) => (mins[lane] === maxes[lane] ? 1 : extent(lane, factor)))];
  }
  add("center", centers);
  add("scale", scales);
  const [centersIm, scalesIm] = [part("center", 1), part("scale", 1)];
  if (centersIm.some(Boolean)) add("centerIm", centersIm);
  if (scalesIm.some(Boolean)) add("scaleIm", scalesIm);
  const farOut = [...centers, ...centersIm].some((center) => Math.abs(center) > LARGEST_PLAIN_CENTER);
  if (farOut || factors.some((factor) => factor !== 1)) add("factor", factors);
  for (const field of lanes[0]?.lambda === undefined ? [] : (["lambda", "pivot"] as const)) add(field, part(field));
  return table;
}

/** The lanes of the fit, in the order of the source's. */
function lanesFor({ params, axes, keys }: LoadedFit, { slots }: Match, source: Source): LaneParams[] {
  const { shape, lanes } = params;
  const width = shape[1] ?? 0;
  if (slots && isByColumn(params)) {
    return indices(keys?.length ?? 1).flatMap((group) => slots.map((slot) => lanes[group * width + slot]));
  }
  const fits =
    shape.length === source.shape.length &&
    shape.every((size, axis) => (size ?? source.shape[axis]) === source.shape[axis]);
  if (!fits) throw dataError(`the fit is for the shape ${formatShape(shape)}, not ${formatShape(source.shape)}`);
  const kept = withoutAxes(source.shape, axes);
  const walk = walkStored(kept, source.fortran);
  return indices(product(kept)).map(() => lanes[walk.next()]);
}

function warnOfLanes(lanes: readonly LaneParams[], fit: Fit, source: Source, inverse: boolean, context: Context): void {
  const warn = (test: (lane: LaneParams) => boolean, message: (where: string) => string): void => {
    const found = indices(lanes.length).filter((lane) => test(lanes[lane]));
    if (found.length > 0) context.warn(message(listLanes(found, laneNamer(source, fit.axes, fit.keys))));
  };
  const outcome = inverse ? "so the inverse is meaningless there" : "which gives NaN or Inf";
  warn(
    ({ scale }) => scale === 0 || scale === "-0",
    (where) => `the fit's scale is 0 in ${where}, ${outcome}; fit with --zero-scale one`,
  );
  warn(
    ({ center, scale, quantiles }) => /NaN|Inf/.test(`${center} ${scale}`) || quantiles?.length === 0,
    (where) => `the fit met only missing values, or Inf, in ${where}, so the results there mean nothing`,
  );
}

export function* matchFit(
  given: LoadedFit,
  match: Match,
  source: Source,
  inverse: boolean,
  context: Context,
): Task<Fit> {
  const { params, recipe, keys } = given;
  // One lane fits data of any shape that is a single column, as when predictions are scaled back.
  const single = params.lanes.length === 1 && !keys && params.shape.length !== source.shape.length;
  const asOneLane = single && source.shape.slice(1).every((size) => size === 1);
  const axes = asOneLane ? indices(source.shape.length) : given.axes;
  if (!axes.includes(0)) yield* source.settle(true);
  const lanes = asOneLane ? params.lanes : lanesFor(given, match, source);
  const fit = { recipe, axes, keys, table: tableOf(lanes, context.arena), laneCount: lanes.length };
  if ((fit.table.centerIm || fit.table.scaleIm) && !isComplex(source.dtype)) {
    throw dataError("the fit is complex, and the data is real");
  }
  warnOfLanes(lanes, fit, source, inverse, context);
  return fit;
}
