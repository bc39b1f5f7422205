"""Writes the JSON fixtures in test/expected/, which test/reference/fixture.js reads.

A fixture has named `inputs` and a list of `cases`. An array is its `shape`, its `dtype` and its flat `data` in C
order, with complex values interleaved. Numbers that JSON lacks are the strings "NaN", "Inf" and "-Inf".
"""

import json
import math
from pathlib import Path

import numpy as np

FOLDER = Path(__file__).resolve().parents[2] / "test" / "expected"
MAX_BYTES = 150_000


def plain(value):
    """The same value, in the types that JSON has."""
    if isinstance(value, np.ndarray):
        flat = value.ravel()
        data = flat.astype(complex).view(float) if np.iscomplexobj(flat) else flat
        return {"shape": list(value.shape), "dtype": value.dtype.name, "data": plain(data.tolist())}
    if isinstance(value, np.generic):
        return plain(value.item())
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, (list, tuple)):
        return [plain(item) for item in value]
    if isinstance(value, complex):
        return plain({"re": value.real, "im": value.imag})
    if isinstance(value, float) and not math.isfinite(value):
        return "NaN" if math.isnan(value) else "Inf" if value > 0 else "-Inf"
    return value


def case(name, options, want, executable=""):
    """`executable` has the orders, C and F, in which the input also goes through the command."""
    return {"input": name, "options": options, "executable": executable, "want": want}


def sample(rng, *shape, complex_values=False):
    """Values of both signs with few digits, which keeps a fixture small."""
    values = rng.normal(1, 4, shape).round(2)
    return values + 1j * sample(rng, *shape) if complex_values else values


def with_nan(values, *places):
    values = values.copy()
    for place in places:
        values[place] = complex(np.nan, np.nan) if np.iscomplexobj(values) else np.nan
    return values


def write(name, libraries, inputs, cases):
    """One input or case to a line, so that a change shows in a diff."""

    def text(value):
        return json.dumps(plain(value), separators=(",", ":"), allow_nan=False)

    source = text(", ".join(f"{library.__name__} {library.__version__}" for library in libraries))
    input_lines = ",\n".join(f"{text(key)}:{text(value)}" for key, value in inputs.items())
    case_lines = ",\n".join(map(text, cases))
    content = f'{{"source":{source},\n"inputs":{{\n{input_lines}\n}},\n"cases":[\n{case_lines}\n]}}\n'
    if len(content) > MAX_BYTES:
        raise SystemExit(f"{name}.json would take {len(content)} bytes, and the limit is {MAX_BYTES}")
    (FOLDER / f"{name}.json").write_text(content)
