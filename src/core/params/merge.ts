/** Merges the fits of shards into the fit of the whole, with the accumulators that merge blocks. */
import { withArena } from "../../kernels/arena";
import { accumulatorFor } from "../accumulators";
import type { Context } from "../context";
import { usageError } from "../errors";
import { GroupIndex, laneIdsOf } from "../groups";
import { listLanes, reportZeroScale } from "../normalize/fit";
import { describeRecipe, transformOf } from "../normalize/recipe";
import { flagOf, formatShape, listSome, quote } from "../phrases";
import { product, sameList } from "../shape";
import { requestsFor, Summary } from "../statistics/summary";
import { checkStates, type LoadedFit, loadFit } from "./load";
import { loadNumber } from "./numbers";
import { assembleParams, isByColumn, labelsOf } from "./save";
import type { LaneParams, Params } from "./schema";
import { savedSlots } from "./states";

const columnsOf = ({ columns, positions = [] }: Params): string[] => columns ?? positions.map(String);

function checkAlike(first: LoadedFit, other: LoadedFit): void {
  const differ = (what: string, a: unknown, b: unknown): void => {
    if (String(a) !== String(b)) throw usageError(`fits with different ${what} can't merge: ${a}, and ${b}`);
  };
  differ("methods", describeRecipe(first.recipe), describeRecipe(other.recipe));
  const [a, b] = [first.params, other.params];
  for (const name of Object.keys(a.options)) differ(flagOf(name), a.options[name], b.options[name]);
  if (!sameList(columnsOf(a).toSorted(), columnsOf(b).toSorted())) {
    const [these, those] = [a, b].map((params) => listSome(columnsOf(params).map(quote)) || "no names");
    throw usageError(`fits with different columns can't merge: ${these}, and ${those}`);
  }
  differ("shapes", formatShape(a.shape), formatShape(b.shape));
  differ("groups", JSON.stringify(a.groupBy ?? []), JSON.stringify(b.groupBy ?? []));
}

/** A shard's lanes, with its columns in the order of the first fit's. */
function inColumnOrder(first: Params, shard: Params): LaneParams[] {
  const names: (string | undefined)[] = columnsOf(shard).slice();
  if (!isByColumn(first) || sameList(columnsOf(first), names)) return shard.lanes;
  const slots = columnsOf(first).map((name) => {
    const slot = names.indexOf(name);
    names[slot] = undefined;
    return slot;
  });
  return shard.lanes.map((_, index) => shard.lanes[index - (index % slots.length) + slots[index % slots.length]]);
}

export function mergeFits(fits: readonly LoadedFit[], context: Context): LoadedFit {
  const [first] = fits;
  if (fits.length === 1) return first;
  for (const other of fits) checkAlike(first, other);
  const { recipe, params } = first;
  const { mergeable } = transformOf(recipe);
  if (!mergeable) {
    const reason = recipe.method === "power" ? "each has its own exponent" : "they rest on quantiles";
    throw usageError(`fits of ${describeRecipe(recipe)} can't merge, as ${reason}; fit on all the data at once`);
  }
  if (params.shape.length === 2 && params.shape[0] !== null) {
    throw usageError("fits of rows can't merge: each row is whole in its own shard, so normalize each shard alone");
  }
  const complex = fits.map(checkStates).some(Boolean);
  const groups = first.keys && new GroupIndex(fits.flatMap((fit) => fit.keys ?? []));
  const perGroup = product(params.shape.filter((size) => size !== null));
  const laneCount = perGroup * (groups?.keys.length ?? 1);

  return withArena((arena) => {
    const states = new Map<string, Float64Array>();
    for (const [name, request] of requestsFor(mergeable.needs, complex)) {
      const { slots, merge } = accumulatorFor(request);
      const totals = arena.doubles(laneCount * slots);
      for (const shard of fits) {
        const lanes = inColumnOrder(params, shard.params);
        const parts = arena.doubles(lanes.length * slots);
        lanes.forEach(({ state = {} }, lane) => {
          // A real shard of complex data has imaginary parts of 0.
          const saved = state[name] ?? { count: state.moments.count, missing: state.moments.missing, unit: 1 };
          for (const [label, slot] of savedSlots(request))
            parts[lane * slots + slot] = loadNumber(saved[label])?.[0] ?? 0;
        });
        const ids = groups
          ? laneIdsOf(
              (shard.keys ?? []).map((key) => groups.add(key)),
              perGroup,
              arena,
            )
          : 0;
        merge(totals, { count: lanes.length, ids, first: 0 }, parts.byteOffset);
      }
      states.set(name, totals);
    }
    const fitted = mergeable.derive(new Summary(laneCount, states, complex), arena);
    const { shape, columns, positions, groupBy } = params;
    const outline = {
      shape,
      ...(columns && { columns }),
      ...(positions && { positions }),
      ...(groupBy && { groupBy }),
    };
    if (fitted.zeroScales.length > 0 && recipe.zeroScale === "error") {
      const name = (lane: number): string => quote(String(labelsOf(outline, lane).column ?? lane + 1));
      reportZeroScale(recipe, listLanes(fitted.zeroScales, name), context);
    }
    return loadFit(assembleParams({ recipe, keys: groups?.keys }, fitted, outline));
  });
}
