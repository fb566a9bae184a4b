"""The CPU time that cmfpt inspect takes to read points and join them, for each layout, rule and size.

    python bench/points.py PATH_TO_CMFPT [SIZE ...]
"""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd


def layouts(size: int) -> Iterator[tuple[str, Any, list[str]]]:
    """Each is a name, the points, and the rules to time. A radius gives about eight neighbours."""
    random, side = np.random.default_rng(1), round(size**0.5)
    uniform = random.random((size, 2)) * side
    lattice = np.c_[np.divmod(np.arange(size), side)]
    spread = 10.0 ** random.integers(-3, 1, (100, 1))
    cluster = random.integers(0, 100, size)
    yield "uniform", uniform, ["delaunay", "knn:6", "radius:1.6"]
    yield "sorted", uniform[uniform[:, 0].argsort()], ["delaunay"]
    yield "clustered", uniform[cluster] + spread[cluster] * random.normal(size=(size, 2)), ["delaunay", "knn:6"]
    yield "collinear", np.outer(np.arange(size), [0.1, 0.3]), ["delaunay", "knn:6"]
    yield "lattice", lattice / 10, ["delaunay", "knn:6", "grid"]
    yield "globe", np.c_[uniform[:, 0] / side * 360, np.degrees(np.arcsin(uniform[:, 1] / side * 2 - 1))], ["delaunay"]


def main(program: str, sizes: list[int]) -> None:
    print(f"{'points':>10} {'layout':10} {'rule':10} {'edges':>10} {'CPU s':>6}")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "points.csv")
        for size in sizes:
            for name, points, rules in layouts(size):
                pd.DataFrame(points, columns=["x", "y"]).assign(kind=np.arange(size) % 3).to_csv(path, index=False)
                for rule in rules:
                    words = [program, "inspect", str(path), "--points", "x,y", "--class-column", "kind", "--json"]
                    words += ["--neighbours", rule, "--degrees", "yes" if name == "globe" else "no"]
                    before = sum(os.times()[2:4])
                    edges = json.loads(subprocess.run(words, capture_output=True, check=True).stdout)["edges"]
                    seconds = sum(os.times()[2:4]) - before
                    print(f"{size:10,} {name:10} {rule:10} {edges:10,} {seconds:6.1f}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1], [int(size) for size in sys.argv[2:]] or [250_000, 1_000_000])
