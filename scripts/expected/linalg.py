"""Writes test/expected/linalg.json from NumPy and SciPy. Usage: python3 scripts/expected/linalg.py"""

import json
from pathlib import Path

import numpy as np
from scipy import sparse

SHAPES = [(1, 1), (1, 7), (7, 1), (2, 2), (3, 3), (5, 6), (6, 5), (17, 17), (30, 41), (41, 30), (9, 5000), (5000, 9)]
LARGE_SHAPES = [(200, 200), (131, 257), (600, 129)]
SPARSE = [(1, 40, 30), (40, 1, 30), (300, 200, 150), (200, 300, 400), (250, 250, 3000), (3, 500, 900)]
ORDERS = [2, 1, np.inf, -np.inf, 0, 3, 0.5, 2.5, 1.7, -1, -2, -0.3, 100]


def uniform(count, seed):
    """The same numbers as `uniform` in test/linalg/matrices.js."""
    values = np.empty(count)
    for i in range(count):
        seed = seed * 48271 % 2147483647
        values[i] = seed / 2**30 - 1
    return values


def entries(count, is_complex):
    return uniform(count, 1) + 1j * uniform(count, 2) if is_complex else uniform(count, 1)


def dense(rows, columns, is_complex):
    return entries(rows * columns, is_complex).reshape(rows, columns)


def scattered(rows, columns, count, is_complex):
    def indices(size, seed):
        return np.floor((uniform(count, seed) + 1) / 2 * size).astype(int)

    where = (indices(rows, 12345), indices(columns, 67891))
    return sparse.coo_array((entries(count, is_complex), where), shape=(rows, columns)).toarray()


expected = {"all": [], "largest": [], "sparse": [], "distances": []}
for is_complex in (False, True):
    for rows, columns in SHAPES:
        values = np.linalg.svd(dense(rows, columns, is_complex), compute_uv=False)
        expected["all"].append(dict(rows=rows, columns=columns, complex=is_complex, values=values.tolist()))
    for rows, columns in LARGE_SHAPES:
        matrix = dense(rows, columns, is_complex)
        norms = dict(largest=np.linalg.norm(matrix, 2), sum=np.linalg.norm(matrix, "nuc"))
        expected["largest"].append(dict(rows=rows, columns=columns, complex=is_complex, **norms))
    for rows, columns, count in SPARSE:
        largest = np.linalg.norm(scattered(rows, columns, count, is_complex), 2)
        expected["sparse"].append(dict(rows=rows, columns=columns, count=count, complex=is_complex, largest=largest))
    for columns in (5, 8):
        points = dense(6, columns, is_complex)
        for order in ORDERS:
            first = np.linalg.norm(points[1:] - points[0], order, axis=1).tolist()
            label = str(order).replace("inf", "Infinity")
            expected["distances"].append(dict(rows=6, columns=columns, complex=is_complex, order=label, first=first))

target = Path(__file__).parents[2] / "test/expected/linalg.json"
target.write_text(json.dumps(expected) + "\n")
