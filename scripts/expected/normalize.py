"""Writes test/expected/normalize-*.json from NumPy and SciPy. Run: python3 -B scripts/expected/normalize.py"""

from itertools import combinations

import numpy as np
import scipy
from fixture import case, sample, with_nan, write
from lanes import from_lanes, lanes_of, statistic


def method(name, method_type=None, **options):
    return {"method": name, **({} if method_type is None else {"methodType": method_type}), **options}


# The methods that need no ordering, and so take complex data too.
UNORDERED = [
    {},
    method("zscore", "std", ddof=0),
    method("norm"),
    *(method("norm", p) for p in (1, 3, 0.5, np.inf)),
    method("norm", ord=1, bias=2.5),
    method("squared-norm"),
    method("squared-norm", bias=7),
    method("clip-norm", 10),
    method("clip-norm", 20, ord=1),
    method("clip-norm", 7, ord=np.inf),
    method("scale"),
    method("scale", "std", ddof=0),
    *(method("scale", kind) for kind in ("first", "rms", 2.5)),
    method("center"),
    method("center", -1.5),
    {"center": "mean", "scale": "rms"},
    {"center": 2, "scale": 8},
]
ORDERED = [
    method("zscore", "robust"),
    method("scale", "mad"),
    method("scale", "iqr"),
    method("scale", "iqr", quantileMethod="linear"),
    method("center", "median"),
    method("range"),
    method("range", [-3, 0.5]),
    method("medianiqr"),
    method("medianiqr", quantileMethod="linear"),
    {"center": "median"},
    {"scale": "mad"},
    {"center": "median", "scale": "std"},
]
# One for each way of gathering statistics: moments, powers, extremes, quantiles and position.
FAMILIES = [{}, method("norm"), method("range"), method("medianiqr"), method("scale", "first")]


def center_and_scale(lane, options):
    name, kind = options.get("method", "zscore"), options.get("methodType")
    present = lane[~np.isnan(lane)]

    def value(of):
        return lane[0] if of == "first" else statistic(of, lane, options) if isinstance(of, str) else of

    if "center" in options or "scale" in options:
        return value(options.get("center", 0)), value(options.get("scale", 1))
    center, scale = {
        "zscore": lambda: ("median", "mad") if kind == "robust" else ("mean", "std"),
        "norm": lambda: (0, np.linalg.norm(present, kind or options.get("ord", 2)) + options.get("bias", 0)),
        "squared-norm": lambda: (0, np.sum(np.abs(present) ** 2) + options.get("bias", 1e-10)),
        "clip-norm": lambda: (0, max(1, np.linalg.norm(present, options.get("ord", 2)) / kind)),
        "scale": lambda: (0, kind or "std"),
        "center": lambda: (kind or "mean", 1),
        "medianiqr": lambda: ("median", "iqr"),
    }[name]()
    return value(center), value(scale)


def normalize_lane(lane, options):
    if options.get("method") == "range":
        low, high = options.get("methodType", [0, 1])
        span = np.nanmax(lane) - np.nanmin(lane)
        return low + (lane - np.nanmin(lane)) / (span or 1) * (high - low)
    center, scale = center_and_scale(lane, options)
    return (lane - center) / (1 if scale == 0 and options.get("zeroScale") == "one" else scale)


def normalized(name, x, options, executable="", axes=None):
    """`axes` says what the options mean, where they hold no `axis`."""
    axes = options.get("axis", 0) if axes is None else axes
    lanes = np.array([normalize_lane(lane, options) for lane in lanes_of(x, axes)])
    dtype = options.get("dtype", x.dtype if x.dtype.kind in "fc" else float)
    return case(name, options, from_lanes(lanes, x.shape, axes).astype(dtype), executable)


def method_cases(inputs):
    for name, x in inputs.items():
        for options in UNORDERED if np.iscomplexobj(x) else UNORDERED + ORDERED:
            through_command = name == "missing" or options in FAMILIES
            yield normalized(name, x, options, "C" * through_command)
            yield normalized(name, x, {**options, "axis": 1})


def axis_cases(inputs):
    """Every family along every axis and pair. Fortran files take the families in turn, one for each."""
    turn = 0
    for name, x in inputs.items():
        for axis in [*range(x.ndim), *combinations(range(x.ndim), 2)]:
            turn += 1
            for i, options in enumerate(FAMILIES):
                in_fortran_file = x.ndim > 1 and i == turn % len(FAMILIES)
                yield normalized(name, x, {**options, "axis": axis}, "F" * in_fortran_file)
        yield normalized(name, x, {"dim": "all"}, axes=range(x.ndim))
        yield normalized(name, x, {"dim": x.ndim}, axes=x.ndim - 1)
        yield normalized(name, x, {"axis": -1})


def special_cases(inputs):
    def of(name, options, executable="", axes=None):
        return normalized(name, inputs[name], options, executable, axes)

    for name in ("float32", "float16", "int16", "uint8"):
        for options in FAMILIES:
            yield of(name, options, "C" * (not options))
            yield of(name, {**options, "axis": 1})
    for name, dtype in (("float32", "float64"), ("float16", "float32"), ("int16", "float32"), ("plain", "float16")):
        yield of(name, {"dtype": dtype}, "F")
    for options in ({}, method("norm", axis=1)):
        yield of("complex64", options, "F")
    for options in ({}, method("zscore", "robust"), method("scale"), method("norm"), method("medianiqr")):
        yield of("constant", options)
        yield of("constant", {**options, "zeroScale": "one"})
    yield of("constant", method("range", [2, 3]))
    for options in (*FAMILIES, method("squared-norm")):
        yield of("tiny", options)
    yield of("leading ones", {}, "C", axes=2)
    yield of("plain", {"dim": "column"}, axes=0)
    yield of("plain", {"dim": "row"}, axes=1)


def main():
    rng = np.random.default_rng(2)
    inputs = {
        "plain": sample(rng, 6, 5),
        "missing": with_nan(sample(rng, 7, 5), (0, 1), (3, 1), (4, 2), (5, 0)),
        "complex": with_nan(sample(rng, 5, 3, complex_values=True), (2, 1)),
    }
    write("normalize-methods", [np, scipy], inputs, list(method_cases(inputs)))

    inputs = {f"rank {len(shape)}": sample(rng, *shape) for shape in [(9,), (5, 3), (3, 4, 3), (3, 2, 4, 2)]}
    write("normalize-axes", [np, scipy], inputs, list(axis_cases(inputs)))

    inputs = {
        "plain": sample(rng, 6, 3),
        "float32": with_nan(sample(rng, 7, 9), (1, 2)).astype("float32"),
        "float16": (sample(rng, 6, 4) * 1000).astype("float16"),
        "int16": (sample(rng, 6, 4) * 1000).astype("int16"),
        "uint8": rng.integers(1, 256, (6, 4), "uint8"),
        "complex64": sample(rng, 4, 3, complex_values=True).astype("complex64"),
        "constant": np.array([[2.5, 0, 1], [2.5, 0, 2], [2.5, 0, 7]]),
        "tiny": sample(rng, 5, 2) * 1e-20,
        "leading ones": sample(rng, 1, 1, 4, 3),
    }
    write("normalize-special", [np, scipy], inputs, list(special_cases(inputs)))


# Missing values and constant lanes divide as IEEE does, on purpose.
with np.errstate(divide="ignore", invalid="ignore"):
    main()
