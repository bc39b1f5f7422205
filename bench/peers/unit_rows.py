"""unit_rows.py INPUT OUTPUT: each row over its 2-norm."""

import sys

import numpy as np

x = np.load(sys.argv[1])
x /= np.linalg.norm(x, axis=1, keepdims=True)
np.save(sys.argv[2], x)
