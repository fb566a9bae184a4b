#!/usr/bin/python3
"""Races the multilevel solver against hypre's BoomerAMG on the observed classes of large maps, one thread each."""
import one_thread  # noqa: F401

import argparse
import dataclasses
import os
import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
from scipy import sparse

from boomeramg import BoomerAmg
from cmfpt_runs import Runs
from workloads import KINDS, Workload, build

MAPS = ["lattice", "country", "uneven-weights"]
TOLERANCE = 1e-10


def time_hypre(hypre: BoomerAmg, workload: Workload) -> tuple[float, int, list[float]]:
    """Seconds for all classes in the faster of two settings, the most steps, and the mean times to the first class."""
    strength = np.asarray(workload.weights.sum(axis=1)).ravel()
    laplacian = sparse.csr_matrix(sparse.diags(strength) - workload.weights)
    seconds, steps, times = [0.0, 0.0], [0, 0], np.zeros(len(strength))
    for target in range(workload.kind.classes):
        free = np.flatnonzero(workload.labels != target)
        matrix = laplacian[free][:, free]
        for aggressive_levels in (1, 0):
            began = time.perf_counter()
            solution, taken = hypre.solve(matrix, strength[free], TOLERANCE, aggressive_levels)
            seconds[aggressive_levels] += time.perf_counter() - began
            steps[aggressive_levels] = max(steps[aggressive_levels], taken)
        if target == 0:
            times[free] = solution

    # A class's time to itself is a return time.
    times = 1 + workload.weights @ times / strength
    means = np.bincount(workload.labels, times) / np.bincount(workload.labels)
    return *min(zip(seconds, steps)), means.tolist()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", default=MAPS, help=", ".join(MAPS))
    parser.add_argument("--cmfpt", required=True)
    parser.add_argument("--nodes", type=int, default=1_000_000)
    parser.add_argument("--classes", type=int, default=4)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    hypre = BoomerAmg()
    print("| Graph | Nodes | Classes | BoomerAMG, s | Its steps | Cmfpt, s | Speed-up | Reading, s |")
    print("| --- |" + " ---: |" * 7)
    for name in options.kinds:
        random = np.random.default_rng(options.seed)
        kind = dataclasses.replace(KINDS[name], nodes=options.nodes, classes=options.classes)
        workload = build(kind, 1, False, random)
        theirs, steps, expected = time_hypre(hypre, workload)
        with tempfile.TemporaryDirectory() as folder:
            workload.save(Path(folder), random)
            runs = Runs(options.cmfpt, workload, Path(folder), expected, seconds=0, time_limit=3600)
            began = time.perf_counter()
            files = [f"{folder}/edges.csv", "--classes", f"{folder}/classes.csv"]
            one_core = os.environ | {"DOTNET_PROCESSOR_COUNT": "1"}
            subprocess.run([options.cmfpt, "inspect", *files], env=one_core, capture_output=True, check=True)
            reading = time.perf_counter() - began
            ours = runs.run("lanes-multilevel", 1, 0) - reading
        print(
            f"| {name} | {len(workload.labels):,} | {kind.classes} | {theirs:.1f} | {steps} | {ours:.1f} "
            f"| {theirs / ours:.1f}x | {reading:.1f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
