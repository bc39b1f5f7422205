"""Writes test/expected/shaping-*.json from scikit-learn. Run: python3 -B scripts/expected/shaping.py

On Debian, the Python that sees the package python3-sklearn is /usr/bin/python3.
"""

import numpy as np
import scipy
import sklearn
from fixture import write
from sklearn.preprocessing import PowerTransformer, QuantileTransformer

MAX_QUANTILES = 1000
# The result for the training set is kept for about this many of its rows.
KEPT_ROWS = 60


def training_set(rng, rows, positive):
    """Three columns: skewed to the right, full of ties, and skewed to the left with missing values."""
    skewed = rng.lognormal(0, 0.8, rows) + (0.01 if positive else -1.5)
    ties = rng.poisson(3, rows) + (1 if positive else -2)
    gappy = rng.beta(5, 2, rows) * 10 - (0 if positive else 6)
    gappy[rng.choice(rows, rows // 10, replace=False)] = np.nan
    return np.column_stack([skewed, ties, gappy]).round(3)


def unseen_set(rng, train, positive):
    """Rows of the training set, its ends, values between and beyond them, and a missing row."""
    low, high = np.nanmin(train, 0), np.nanmax(train, 0)
    below = [low / 2, low / 5] if positive else [low - 0.5, low - 4]
    between = rng.uniform(low, high, (12, 3))
    return np.vstack([train[:5], low, high, *below, high + 0.5, high * 2, between, np.full(3, np.nan)]).round(5)


def transformer(method, kind, rows):
    if method == "power":
        return PowerTransformer(kind)
    return QuantileTransformer(n_quantiles=min(MAX_QUANTILES, rows), output_distribution=kind, subsample=rows)


def outputs_to_invert(kind):
    """Quantile outputs go past both ends. A power transform has no inverse far out, so those stay near the mean."""
    values = {
        "uniform": [-0.5, 0, 1e-4, 0.1, 0.25, 0.5, 0.77, 0.9999, 1, 1.5],
        "normal": [-9, -5.3, -5, -2, -0.3, 0, 1, 3.5, 5.3, 9],
    }.get(kind, [-1.5, -1, -0.3, 0, 0.4, 1, 2])
    return np.column_stack([[*values, np.nan]] * 3)


def main():
    rng = np.random.default_rng(4)
    for method, kinds in (("quantile", ("uniform", "normal")), ("power", ("yeo-johnson", "box-cox"))):
        inputs, cases = {}, []
        for kind in kinds:
            for rows in (12, 150, 1500):
                positive = kind == "box-cox"
                name = f"{rows} {'positive ' * positive}rows"
                train = inputs.setdefault(name, training_set(rng, rows, positive))
                fitted = transformer(method, kind, rows).fit(train)
                step = max(1, rows // KEPT_ROWS)
                unseen, outputs = unseen_set(rng, train, positive), outputs_to_invert(kind)
                cases.append({
                    "input": name,
                    "options": {"method": method, "methodType": kind},
                    "executable": "C" * (rows == 1500),
                    "rowStep": step,
                    "want": fitted.transform(train)[::step].round(10),
                    "unseen": {"input": unseen, "want": fitted.transform(unseen).round(10)},
                    "inverse": {"input": outputs, "want": fitted.inverse_transform(outputs).round(10)},
                })
        write(f"shaping-{method}", [sklearn, np, scipy], inputs, cases)


main()
