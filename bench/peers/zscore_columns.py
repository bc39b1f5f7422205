"""zscore_columns.py INPUT OUTPUT: the z-score of each column, ignoring NaN."""

import sys

import numpy as np

x = np.load(sys.argv[1])
x -= np.nanmean(x, axis=0)
x /= np.nanstd(x, axis=0, ddof=1)
np.save(sys.argv[2], x)
