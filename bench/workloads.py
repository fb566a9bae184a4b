"""The kinds of graph that are compared, and their classes."""
import enum
import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import sparse, spatial
from scipy.sparse import csgraph

Integers = NDArray[np.int64]
RARE_SHARE = 0.001
LINKS_PER_NEWCOMER = 5


class Shape(enum.Enum):
    COMPLETE = enum.auto()
    DELAUNAY = enum.auto()
    GRID = enum.auto()
    PREFERENTIAL = enum.auto()


@dataclass(frozen=True)
class Kind:
    """Weights are log-normal; `sigma` is the standard deviation of their logarithm."""

    shape: Shape
    nodes: int
    classes: int
    sigma: float = 0
    directed: bool = False


KINDS = {
    "chamber": Kind(Shape.COMPLETE, nodes=440, classes=2, sigma=0.4),
    "city": Kind(Shape.DELAUNAY, nodes=1_200, classes=16),
    "region": Kind(Shape.DELAUNAY, nodes=10_000, classes=16),
    "lattice": Kind(Shape.GRID, nodes=316 * 316, classes=5),
    "country": Kind(Shape.DELAUNAY, nodes=100_000, classes=16),
    "uneven-weights": Kind(Shape.DELAUNAY, nodes=50_000, classes=8, sigma=2),
    "directed": Kind(Shape.DELAUNAY, nodes=30_000, classes=8, sigma=1, directed=True),
    "social": Kind(Shape.PREFERENTIAL, nodes=100_000, classes=5),
}


@dataclass(frozen=True)
class Workload:
    """A graph, numbered by reverse Cuthill-McKee, with the class of each node."""

    kind: Kind
    weights: sparse.csr_matrix
    labels: Integers

    @property
    def class_sizes(self) -> list[int]:
        return [int(size) for size in np.bincount(self.labels)]

    def count_labellings(self, enough: int) -> int:
        """The number of distinct ways to deal the classes, or `enough` if there are more."""
        sizes = self.class_sizes
        logarithm = math.lgamma(sum(sizes) + 1) - sum(math.lgamma(size + 1) for size in sizes)
        return enough if logarithm > math.log(enough) else round(math.exp(logarithm))

    def save(self, folder: Path, random: np.random.Generator) -> None:
        """Writes edges.csv and classes.csv with ids and lines shuffled, so that cmfpt must find its own order."""
        folder.mkdir(parents=True, exist_ok=True)
        alias = random.permutation(len(self.labels)).tolist()
        sources, targets, values = sparse.find(self.weights if self.kind.directed else sparse.tril(self.weights))
        lines = [
            f"{alias[source]},{alias[target]},{value!r}\n"
            for source, target, value in zip(sources.tolist(), targets.tolist(), values.tolist())
        ]
        shuffled = (lines[index] for index in random.permutation(len(lines)))
        (folder / "edges.csv").write_text("source,target,weight\n" + "".join(shuffled))
        members = (f"{node},{class_name(label)}\n" for node, label in sorted(zip(alias, self.labels.tolist())))
        (folder / "classes.csv").write_text("node,class\n" + "".join(members))


def class_name(label: int) -> str:
    return f"class{label}"


def build(kind: Kind, scale: float, rare_class: bool, random: np.random.Generator) -> Workload:
    """Draws a graph of `scale` times the kind's nodes, but at least four for each class."""
    links = draw_links(kind.shape, max(round(kind.nodes * scale), 4 * kind.classes), random)
    one_way = sparse.tril(links + links.T, k=-1, format="csr")
    one_way.data = random.lognormal(0, kind.sigma, one_way.nnz)
    other_way = one_way.copy()
    if kind.directed:
        other_way.data = random.lognormal(0, kind.sigma, one_way.nnz)

    weights = sparse.csr_matrix(one_way + other_way.T)
    banded = csgraph.reverse_cuthill_mckee(weights, symmetric_mode=True)
    weights = weights[banded, :][:, banded].sorted_indices()
    return Workload(kind, weights, draw_rings(weights, class_sizes(weights.shape[0], kind.classes, rare_class)))


def draw_links(shape: Shape, nodes: int, random: np.random.Generator) -> sparse.spmatrix:
    """A matrix that is non-zero, one way round or both, wherever two nodes are joined."""
    if shape is Shape.COMPLETE:
        return sparse.csr_matrix(np.ones((nodes, nodes)))
    if shape is Shape.GRID:
        path = sparse.eye(round(math.sqrt(nodes)), k=1)
        return sparse.kronsum(path, path)
    if shape is Shape.DELAUNAY:
        starts, neighbours = spatial.Delaunay(random.uniform(size=(nodes, 2))).vertex_neighbor_vertices
        return sparse.csr_matrix((np.ones(len(neighbours)), neighbours, starts), shape=(nodes, nodes))

    # Copying an end of a uniformly drawn earlier link picks a node in proportion to its degree.
    links = [(LINKS_PER_NEWCOMER, founder) for founder in range(LINKS_PER_NEWCOMER)]
    for newcomer in range(LINKS_PER_NEWCOMER + 1, nodes):
        ends = random.integers(2 * len(links), size=LINKS_PER_NEWCOMER).tolist()
        links += [(newcomer, links[end // 2][end % 2]) for end in ends]
    return sparse.csr_matrix((np.ones(len(links)), tuple(zip(*links))), shape=(nodes, nodes))


def class_sizes(nodes: int, classes: int, rare_class: bool) -> list[int]:
    """Sizes that rise evenly to twice the first; or one rare class, of two nodes or more, and all the rest."""
    if rare_class:
        sizes = [max(2, round(RARE_SHARE * nodes))]
    else:
        sizes = [round(nodes * (1 + index / (classes - 1)) / (1.5 * classes)) for index in range(classes - 1)]
    return [*sizes, nodes - sum(sizes)]


def draw_rings(weights: sparse.csr_matrix, sizes: list[int]) -> Integers:
    """Segregated classes: each takes the nodes nearest the middle one that the classes before it have left."""
    hops = csgraph.shortest_path(weights, method="D", unweighted=True, indices=weights.shape[0] // 2)
    rank = np.argsort(np.argsort(hops, kind="stable"))
    return np.repeat(np.arange(len(sizes), dtype=np.int64), sizes)[rank]
