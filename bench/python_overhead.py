"""Times what the Python package adds to the command, on a random graph of a million edges."""

import argparse
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import scipy.sparse

import cmfpt


def seconds(work: Callable[[], object]) -> tuple[float, float]:
    """By the clock, and of this process's own processor time."""
    began = time.perf_counter(), time.process_time()
    work()
    return time.perf_counter() - began[0], time.process_time() - began[1]


def random_edges(nodes: int, edges: int) -> pd.DataFrame:
    """A ring, so that the graph is connected, and distinct random chords."""
    rng = np.random.default_rng(1)
    ring = np.column_stack([np.arange(nodes), (np.arange(nodes) + 1) % nodes])
    pairs = pd.DataFrame(np.sort(np.vstack([ring, rng.integers(0, nodes, (2 * edges, 2))])), None, ["source", "target"])
    pairs = pairs[pairs["source"] != pairs["target"]].drop_duplicates().head(edges)
    return pairs.assign(weight=rng.integers(1, 10, len(pairs)))


def forms(edges: pd.DataFrame, classes: pd.Series) -> dict[str, tuple[Any, Any]]:
    upper = scipy.sparse.coo_array((edges["weight"], (edges["source"], edges["target"])), (len(classes),) * 2)
    named = edges.assign(**{end: "n" + edges[end].astype(str) for end in ["source", "target"]})
    by_name = classes.set_axis("n" + classes.index.astype(str))
    pairs = edges[["source", "target"]].to_numpy().tolist()
    return {
        "SciPy": ((upper + upper.T).tocsr(), classes),
        "DataFrame": (edges, classes),
        "DataFrame, text ids": (named, by_name),
        "igraph": (igraph.Graph(pairs, edge_attrs={"weight": edges["weight"].tolist()}), classes),
        "networkx": (nx.from_pandas_edgelist(edges, edge_attr="weight"), classes.to_dict()),
        "networkx, text ids": (nx.from_pandas_edgelist(named, edge_attr="weight"), by_name.to_dict()),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nodes", type=int, default=200_000)
    parser.add_argument("--edges", type=int, default=1_000_000)
    parser.add_argument("--repeats", type=int, default=5)
    options = parser.parse_args()
    edges = random_edges(options.nodes, options.edges)
    classes = pd.Series(np.random.default_rng(2).choice(list("abcd"), options.nodes), name="class")

    with tempfile.TemporaryDirectory() as folder:
        edges.to_csv(Path(folder, "edges.csv"), index=False)
        classes.rename_axis("node").to_csv(Path(folder, "classes.csv"))
        words = "run edges.csv --classes classes.csv --permutations 0 --out out".split()
        command = partial(subprocess.run, [cmfpt.executable(), *words], cwd=folder, capture_output=True, check=True)
        print(f"{'graph':22}{'command, s':>12}{'package, s':>12}{'added, s':>12}{'Python, s':>12}")
        for name, (graph, labels) in forms(edges, classes).items():
            package = partial(cmfpt.run, graph, labels, permutations=0, progress=False)
            times = [(seconds(command)[0], *seconds(package)) for _ in range(options.repeats)]
            rows = [(alone, wrapped, wrapped - alone, own) for alone, wrapped, own in times]
            medians = map(statistics.median, zip(*rows))
            print(f"{name:22}" + "".join(f"{value:12.2f}" for value in medians))


if __name__ == "__main__":
    main()
