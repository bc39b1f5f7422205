"""pairwise.py INPUT OUTPUT: the Euclidean distances between rows."""

import sys

import numpy as np
from scipy.spatial.distance import cdist

x = np.load(sys.argv[1])
np.save(sys.argv[2], cdist(x, x))
