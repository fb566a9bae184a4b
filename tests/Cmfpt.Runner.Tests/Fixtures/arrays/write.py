"""Writes the files of ArrayTests: a path of six nodes, the first three of class A, as NumPy and SciPy save it."""

import numpy as np
from scipy.io import savemat
from scipy.sparse import csc_matrix

edges = np.array([[node, node + 1] for node in range(5)])
matrix = np.eye(6, k=1) + np.eye(6, k=-1)
labels = np.array(list("AAABBB"))
weights = np.array([1.0, 2, 3, 4, 5])
long_ids = 617700169958293503 + np.arange(6)
names = np.array(["Åse", "Bo", "Céline", "Di", "Ed", "Flo"])
records = np.array([(name, label) for name, label in zip(names, labels)], dtype=[("name", "O"), ("class", "O")])

for name, arrays in {
    "from-zero": dict(edges=edges, labels=labels),
    "from-one": dict(edge_index=edges.T + 1, labels=labels),
    "from-one-bare": dict(edges=edges + 1),
    "long-ends": dict(edges=long_ids[edges]),
    "long-ends-listed": dict(edges=long_ids[edges], ids=long_ids[::-1].astype("u8"), labels=labels[::-1].copy()),
    "named-ends": dict(edges=names[edges], names=names, labels=labels),
    "third-column": dict(edges=np.c_[edges, weights], labels=labels),
    "fourth-column": dict(edges=np.c_[edges, weights, weights], labels=labels),
    "unnamed-weights": dict(edges=edges, strengths=weights, labels=labels),
    "missing": dict(A=np.where(matrix == 0, np.nan, matrix).astype("f4"), labels=labels),
    "unread": dict(A=matrix, labels=labels, layers=np.ones((2, 6, 6)), z=matrix * 1j, short=np.arange(4)),
}.items():
    np.savez_compressed(f"{name}.npz", **arrays)
    if name != "named-ends":
        savemat(f"{name}.mat", arrays, do_compression=True)

np.savez_compressed("objects.npz", A=matrix, labels=labels.astype(object))
savemat("characters.mat", dict(A=csc_matrix(matrix > 0), names=names, labels=["A"] * 3 + ["Bé"] * 3, title="A path"))
savemat("records.mat", dict(net=dict(A=matrix, nodes=records)), do_compression=True)
np.save("edge_index.npy", edges.T.astype(">i2"))
np.save("half.npy", np.array([0.1, 0.2, 0.29, 0.3, 0.3, 0.9], "f2"))
for name, ids in {"zero": range(6), "one": range(1, 7), "long": long_ids}.items():
    np.savetxt(f"{name}.csv", np.c_[list(ids), labels], "%s", ",", header="node,class", comments="")
