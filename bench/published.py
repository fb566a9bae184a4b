"""Real graphs, read from the files that their owners publish."""
import csv
import gzip
import json
import lzma
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import IO

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from workloads import Integers, Kind, Shape, Workload, class_sizes, draw_rings

Links = tuple[sparse.spmatrix, Integers | None]


@dataclass(frozen=True)
class Source:
    """`like` decides whether SciPy tries to factorise. A graph without classes gets `classes` rings."""

    read: Callable[[Path], Links]
    like: Shape
    classes: int = 0


def find(folder: Path, name: str) -> Path:
    """The file anywhere under the folder, packed or not."""
    for suffix in ("", ".gz", ".xz"):
        for path in folder.rglob(name + suffix):
            return path
    raise FileNotFoundError(f"{name} is not under {folder}")


def open_text(folder: Path, name: str) -> IO[str]:
    path = find(folder, name)
    if path.suffix == ".gz":
        return gzip.open(path, "rt", encoding="utf-8")
    return lzma.open(path, "rt", encoding="utf-8") if path.suffix == ".xz" else path.open(encoding="utf-8")


def edge_list(folder: Path, name: str) -> sparse.spmatrix:
    """Every line that starts with a digit is an edge."""
    with open_text(folder, name) as lines:
        ends = np.array([line.replace(",", " ").split()[:2] for line in lines if line[0].isdigit()], dtype=np.int64)
    nodes = int(ends.max()) + 1
    return sparse.coo_matrix((np.ones(len(ends)), (ends[:, 0], ends[:, 1])), shape=(nodes, nodes))


def facebook(folder: Path) -> Links:
    with open_text(folder, "*facebook_target.csv") as lines:
        kinds = {int(row["id"]): row["page_type"] for row in csv.DictReader(lines)}
    labels = np.unique([kinds[node] for node in sorted(kinds)], return_inverse=True)[1]
    return edge_list(folder, "*facebook_edges.csv"), labels


def graphsaint(folder: Path, name: str) -> Links:
    with open_text(folder, f"{name}/class_map.json") as text:
        classes = json.load(text)
    labels = np.array([classes[node] for node in sorted(classes, key=int)])
    return sparse.load_npz(find(folder, f"{name}/adj_full.npz")), labels


SOURCES = {
    "facebook": Source(facebook, Shape.PREFERENTIAL),
    "flickr": Source(lambda folder: graphsaint(folder, "flickr"), Shape.PREFERENTIAL),
    "arxiv": Source(lambda folder: graphsaint(folder, "ogbn-arxiv"), Shape.PREFERENTIAL),
    "gowalla": Source(lambda folder: (edge_list(folder, "gowalla.txt"), None), Shape.PREFERENTIAL, classes=8),
    "roads": Source(lambda folder: (edge_list(folder, "NY.gr"), None), Shape.DELAUNAY, classes=5),
}


def load(source: Source, folder: Path) -> Workload:
    """The largest component, undirected and unweighted, in the order that suits SciPy."""
    links, labels = source.read(folder)
    weights = sparse.csr_matrix((links + links.T) != 0, dtype=np.float64)
    component = csgraph.connected_components(weights)[1]
    nodes = np.nonzero(component == np.argmax(np.bincount(component)))[0]
    nodes = nodes[csgraph.reverse_cuthill_mckee(weights[nodes, :][:, nodes], symmetric_mode=True)]
    weights = weights[nodes, :][:, nodes].sorted_indices()
    if labels is None:
        kept = draw_rings(weights, class_sizes(len(nodes), source.classes, rare_class=False))
    else:
        kept = np.unique(labels[nodes], return_inverse=True)[1]
    return Workload(Kind(source.like, len(nodes), int(kept.max()) + 1), weights, kept)
