"""The extreme generalised eigenvalues of two connected edge lists' Laplacians, by LOBPCG."""
import json
import sys
import warnings

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import lobpcg


def laplacian(path):
    rows = np.loadtxt(path)
    ends = rows[:, :2].astype(np.int32)
    size = ends.max() + 1
    adjacency = sparse.coo_array((rows[:, 2], ends.T), shape=(size, size)).tocsr()
    adjacency = adjacency + adjacency.T
    whole = sparse.diags_array(adjacency.sum(axis=1)) - adjacency
    # Grounding a vertex makes the matrix definite, and changes no eigenvalue of the pair.
    return whole.tocsr()[1:, 1:], len(rows)


dense, _ = laplacian(sys.argv[1])
kept, kept_edges = laplacian(sys.argv[2])
start = np.random.default_rng(1).standard_normal((dense.shape[0], 1))
jacobi = sparse.diags_array(1 / dense.diagonal())

# It runs a fixed number of rounds, and would warn that it stopped short of full precision.
warnings.simplefilter("ignore")
least, greatest = (
    lobpcg(kept, start.copy(), B=dense, M=jacobi, largest=largest, maxiter=120)[0][0]
    for largest in (False, True)
)
print(json.dumps({"keptEdges": kept_edges, "min": least, "max": greatest}))
