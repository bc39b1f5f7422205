"""Writes test/expected/norm-*.json from numpy.linalg.norm. Run: python3 -B scripts/expected/norm.py"""

from itertools import permutations

import numpy as np
from fixture import case, sample, with_nan, write
from numpy.linalg import norm

VECTOR_ORDERS = [2, 1, 0, 3, 0.5, 2.5, -1, -2, -0.5, np.inf, -np.inf]
SUM_ORDERS = ["fro", 1, -1, np.inf, -np.inf]
MATRIX_ORDERS = [*SUM_ORDERS, 2, -2, "nuc"]
SHAPES = [(7,), (5, 3), (3, 2, 4), (2, 3, 4, 2)]


def numpy_case(name, x, executable="", **options):
    wide = x.astype(complex if np.iscomplexobj(x) else float)
    want = norm(wide, options.get("ord"), options.get("axis"), options.get("keepdims", False))
    return case(name, options, np.asarray(want), executable)


def whole_arrays(inputs):
    for name, x in inputs.items():
        yield numpy_case(name, x)
        yield numpy_case(name, x, keepdims=True)
        for order in {1: VECTOR_ORDERS, 2: MATRIX_ORDERS}.get(x.ndim, []):
            yield numpy_case(name, x, "C", ord=order)
        for order in (1, 3, -np.inf):
            yield case(name, {"ord": order, "dim": "all"}, np.asarray(norm(x.ravel(), order)))


def along_axes(inputs):
    """Every order along every axis and ordered pair. Fortran files take the orders in turn, one for each."""
    turn = 0
    for name, x in inputs.items():
        for axis in [*range(x.ndim), *permutations(range(x.ndim), 2)]:
            orders = MATRIX_ORDERS if isinstance(axis, tuple) else VECTOR_ORDERS
            turn += 1
            in_fortran_file = x.ndim > 1 and (x.ndim < 4 or np.isrealobj(x))
            for i, order in enumerate(orders):
                yield numpy_case(name, x, "F" * (in_fortran_file and i == turn % len(orders)), ord=order, axis=axis)
            from_end = tuple(a - x.ndim for a in axis) if isinstance(axis, tuple) else axis - x.ndim
            yield numpy_case(name, x, "C" * (x.ndim == 3 and np.isrealobj(x)), axis=from_end, keepdims=True)
            yield case(name, {"ord": 1, "dim": np.add(axis, 1).tolist()}, np.asarray(norm(x, 1, axis)))


def missing_values(name, x):
    for axis in (0, 1):
        lanes = np.moveaxis(x, axis, -1)
        for order in VECTOR_ORDERS:
            omitted = np.array([norm(lane[~np.isnan(lane)], order) for lane in lanes])
            options = {"ord": order, "axis": axis}
            yield case(name, {**options, "omitNan": True}, omitted, "F" * (order == -1))
            yield case(name, options, np.where(np.isnan(lanes).any(1), np.nan, omitted))
    for order in SUM_ORDERS:
        yield case(name, {"ord": order, "omitNan": True}, np.asarray(norm(np.where(np.isnan(x), 0, x), order)))
    for order in MATRIX_ORDERS:
        yield case(name, {"ord": order}, np.asarray(np.nan))


def conventions(inputs):
    matlab = {"convention": "matlab"}
    for name in ("wide", "square"):
        yield case(name, matlab, np.asarray(norm(inputs[name], 2)), "C")
        yield case(name, {"convention": "numpy"}, np.asarray(norm(inputs[name], "fro")))
        yield case(name, {**matlab, "ord": "fro"}, np.asarray(norm(inputs[name], "fro")))
    yield case("batch", {**matlab, "axis": (1, 2)}, norm(inputs["batch"], 2, (1, 2)))
    for name in ("one row", "one column"):
        for order in VECTOR_ORDERS:
            yield case(name, {**matlab, "ord": order}, np.asarray(norm(inputs[name].ravel(), order)), "C" * (order == 1))


def special_cases(inputs):
    yield from conventions(inputs)
    for name in ("missing", "complex missing"):
        yield from missing_values(name, inputs[name])
    for name in ("wide", "square", "one row", "one column", "float32", "float16", "int16", "complex64"):
        for order in MATRIX_ORDERS:
            yield numpy_case(name, inputs[name], ord=order)
    for order in VECTOR_ORDERS:
        for name in ("zeros", "float32", "complex64"):
            yield numpy_case(name, inputs[name], ord=order, axis=1)
    yield case("zeros", {"ord": "fro", "axis": 1}, norm(inputs["zeros"], 2, 1))
    yield case("wide", {"dim": "column"}, norm(inputs["wide"], 2, 0))
    yield case("wide", {"dim": "row"}, norm(inputs["wide"], 2, 1))


def main():
    rng = np.random.default_rng(1)
    for kind in ("real", "complex"):
        inputs = {f"{kind} rank {len(s)}": sample(rng, *s, complex_values=kind == "complex") for s in SHAPES}
        write(f"norm-{kind}", [np], inputs, [*whole_arrays(inputs), *along_axes(inputs)])

    inputs = {
        "wide": sample(rng, 4, 19),
        "square": sample(rng, 9, 9, complex_values=True),
        "batch": sample(rng, 2, 3, 4),
        "one row": sample(rng, 1, 5),
        "one column": sample(rng, 5, 1),
        "zeros": np.array([[3.0, 0, -4], [0, 0, 0], [1, 2, 2]]),
        "missing": with_nan(sample(rng, 4, 5), (0, 0), (2, 3), (2, 4)),
        "complex missing": with_nan(sample(rng, 4, 3, complex_values=True), (1, 2)),
        "float32": sample(rng, 6, 11).astype("float32"),
        "float16": (sample(rng, 4, 3) * 1000).astype("float16"),
        "int16": (sample(rng, 4, 3) * 1000).astype("int16"),
        "complex64": sample(rng, 3, 5, complex_values=True).astype("complex64"),
    }
    # A zero under a negative order divides by zero on the way to a norm of 0.
    with np.errstate(divide="ignore"):
        write("norm-special", [np], inputs, list(special_cases(inputs)))


main()
