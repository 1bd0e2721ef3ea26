"""Defines a weighted graph on nodes 0 to N - 1, and a copy in which node i is called IMAGE[i]."""

import numpy as np

N = 40
_random = np.random.default_rng(1)
_ends = {(i, i + 1) for i in range(N - 1)}
_ends |= {(int(i), int(j)) for i, j in _random.integers(N, size=(120, 2)) if i < j}
IMAGE = _random.permutation(N).tolist()
EDGES1 = [(i, j, float(_random.integers(1, 5))) for i, j in sorted(_ends)]
EDGES2 = [(IMAGE[i], IMAGE[j], weight) for i, j, weight in EDGES1]
TRUTH = list(enumerate(IMAGE))
ANCHORS = TRUTH[::4]
ATTRS1 = _random.random((N, 3))
ATTRS2 = ATTRS1[np.argsort(IMAGE)]


def save(path, rows, separator="\t"):
    path.write_text("".join(separator.join(map(str, row)) + "\n" for row in rows))
    return path
