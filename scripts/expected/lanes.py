"""The statistics of one lane, by NumPy and SciPy, and the way to cut an array into lanes."""

import numpy as np
import scipy.stats


def lanes_of(x, axes):
    """A matrix with a row for each lane, in C order of the other axes, in float64 or complex128."""
    axes = np.atleast_1d(axes)
    moved = np.moveaxis(x, axes, range(-len(axes), 0))
    length = np.prod([x.shape[axis] for axis in axes])
    return moved.reshape(-1, length).astype(complex if np.iscomplexobj(x) else float)


def from_lanes(lanes, shape, axes):
    """Undoes lanes_of."""
    axes = np.atleast_1d(axes)
    last = range(-len(axes), 0)
    return np.moveaxis(lanes.reshape(np.moveaxis(np.empty(shape), axes, last).shape), last, axes)


def statistic(name, lane, options):
    """A field of `normkit stats`, under the options `ddof` and `quantileMethod`."""
    x = lane[~np.isnan(lane)]
    if name in ("count", "missing"):
        return len(x) if name == "count" else len(lane) - len(x)
    if len(x) == 0:
        return np.nan

    def percentile(p):
        return np.percentile(x, p, method=options.get("quantileMethod", "hazen"))

    def variance():
        # NumPy gives NaN for one value, and rounding noise for a constant. The manual promises 0 for both.
        return 0.0 if (x == x[0]).all() else x.var(ddof=options.get("ddof", 1))

    if name.startswith("p"):
        return percentile(float(name[1:]))
    return {
        "mean": x.mean,
        "sum": x.sum,
        "min": x.min,
        "max": x.max,
        "var": variance,
        "std": lambda: np.sqrt(variance()),
        "q1": lambda: percentile(25),
        "median": lambda: np.median(x),
        "q3": lambda: percentile(75),
        "iqr": lambda: percentile(75) - percentile(25),
        "mad": lambda: scipy.stats.median_abs_deviation(x),
        "rms": lambda: np.sqrt(np.mean(np.abs(x) ** 2)),
        "l1": lambda: np.linalg.norm(x, 1),
        "l2": lambda: np.linalg.norm(x, 2),
        "linf": lambda: np.linalg.norm(x, np.inf),
        "skew": lambda: scipy.stats.skew(x),
        "kurtosis": lambda: scipy.stats.kurtosis(x),
    }[name]()
