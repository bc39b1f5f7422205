"""matrix_norm.py INPUT OUTPUT 2|nuc: a norm that rests on singular values."""

import sys

import numpy as np

order = "nuc" if sys.argv[3] == "nuc" else int(sys.argv[3])
with open(sys.argv[2], "w") as output:
    print(np.linalg.norm(np.load(sys.argv[1]), order), file=output)
