"""Writes test/expected/stats.json from NumPy and SciPy. Run: python3 -B scripts/expected/stats.py"""

from itertools import combinations

import numpy as np
import scipy
from fixture import case, sample, with_nan, write
from lanes import lanes_of, statistic

DEFAULT = "count missing mean std min q1 median q3 max".split()
EVERY = [*DEFAULT, *"sum var mad iqr rms l1 l2 linf skew kurtosis p0 p0.1 p10 p62.5 p99.9 p100".split()]
UNORDERED = "count missing mean std sum var rms l1 l2 linf".split()


def described(name, x, options, executable="", axes=None):
    """`axes` says what the options mean, where they hold no `axis`."""
    if axes is None:
        axes = options.get("axis", 0 if x.ndim == 2 else range(x.ndim))
    fields = options.get("stats", [field for field in DEFAULT if np.isrealobj(x) or field in UNORDERED])
    rows = [{field: statistic(field, lane, options) for field in fields} for lane in lanes_of(x, axes)]
    return case(name, options, rows, executable)


def cases(inputs):
    def of(name, options, executable="", axes=None):
        return described(name, inputs[name], options, executable, axes)

    for name in inputs:
        yield of(name, {}, "C" * (name in ("rank 2", "rank 3", "sparse lanes", "complex")))
    for name in ("rank 1", "rank 2", "missing", "ties", "long", "float32", "float16", "int16"):
        yield of(name, {"stats": EVERY}, "C")
        yield of(name, {"stats": EVERY, "ddof": 0, "quantileMethod": "linear"}, "F" * (name == "missing"))
    # Alone, a field can't lean on what another one has gathered.
    for field in EVERY:
        yield of("missing", {"stats": [field]})
    yield of("missing", {"stats": EVERY[::-1], "axis": 1})
    for axis in (0, 1):
        yield of("complex", {"stats": UNORDERED, "axis": axis}, "F")
    yield of("complex", {"stats": ["std", "var"], "ddof": 0})

    few = {"stats": ["mean", "std", "median", "max"]}
    for name in ("rank 1", "rank 2", "rank 3", "rank 4"):
        rank = inputs[name].ndim
        for axis in range(rank):
            yield of(name, {**few, "axis": axis}, "F" * (rank > 1))
        for pair in combinations(range(rank), 2):
            yield of(name, {**few, "axis": pair}, "F" * (pair[0] == 0))
        yield of(name, {**few, "dim": "all"}, axes=range(rank))
        yield of(name, {**few, "dim": rank}, axes=rank - 1)
    yield of("rank 2", {"dim": "row"}, axes=1)


def main():
    rng = np.random.default_rng(3)
    nan = np.nan
    inputs = {
        **{f"rank {len(shape)}": sample(rng, *shape) for shape in [(9,), (8, 3), (3, 2, 4), (2, 3, 4, 2)]},
        "missing": with_nan(sample(rng, 9, 5), (0, 0), (8, 1), (2, 3), (5, 3), (6, 3)),
        "ties": rng.integers(-2, 3, (40, 3)).astype(float),
        "long": rng.lognormal(size=2500).round(3),
        "sparse lanes": np.array([[nan, nan, 4, 0.1], [nan, 3, nan, 0.1], [nan, nan, -1, 0.1]]),
        "complex": with_nan(sample(rng, 6, 3, complex_values=True), (4, 1)),
        "float32": sample(rng, 11, 2).astype("float32"),
        "float16": (sample(rng, 10, 2) * 1000).astype("float16"),
        "int16": (sample(rng, 12, 2) * 1000).astype("int16"),
    }
    write("stats", [np, scipy], inputs, list(cases(inputs)))


main()
