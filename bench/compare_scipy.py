#!/usr/bin/python3
"""Compares cmfpt with SciPy on the time for one permutation of the null model, and prints Markdown tables.

bench/README.md gives the rules. Exit code 1 means that answers disagreed or that auto gave no time.
"""
import one_thread  # noqa: F401

import argparse
import math
import platform
import shutil
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import scipy

from cmfpt_runs import BATCH, NoTiming, Runs, Timing, WrongAnswer, available_solvers
from published import SOURCES, load
from scipy_solvers import NotConverged, ScipySolvers
from workloads import KINDS, Workload, build

AUTO = ("auto", 1)
AUTO_ON_TWO = ("auto", 2)


@dataclass
class Outcome:
    """What was measured on one workload. A cmfpt run is keyed by solver and threads; a word stands for a failure."""

    name: str
    workload: Workload
    scipy_times: dict[str, float] = field(default_factory=dict)
    timings: dict[tuple[str, int], Timing | str] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    to_precision: dict[str, str] = field(default_factory=dict)

    def seconds(self, run: tuple[str, int]) -> float | None:
        timing = self.timings[run]
        return timing.per_permutation if isinstance(timing, Timing) else None

    def cell(self, run: tuple[str, int]) -> str:
        timing = self.timings[run]
        return figure(1000 * timing.per_permutation) if isinstance(timing, Timing) else timing


def measure(name: str, runs_wanted: list[tuple[str, int]], options: argparse.Namespace, root: Path) -> Outcome:
    random = np.random.default_rng(options.seed)
    if name in SOURCES:
        outcome = Outcome(name, load(SOURCES[name], options.data))
    else:
        outcome = Outcome(name, build(KINDS[name], options.scale, options.rare_class, random))
    outcome.workload.save(root / name, random)

    rivals = ScipySolvers(outcome.workload)
    for label, method in rivals.methods.items():
        print(f"{name}: SciPy {label}", file=sys.stderr)
        try:
            outcome.scipy_times[label] = rivals.time_permutation(method, options.seconds, random)
        except NotConverged:
            outcome.notes.append(f"SciPy's {label} did not converge")

    expected = rivals.passage_times_to(0)
    runs = Runs(options.cmfpt, outcome.workload, root / name, expected, options.seconds, options.time_limit)
    for solver, threads in runs_wanted:
        label = solver if threads == 1 else f"{solver} on {threads} threads"
        print(f"{name}: cmfpt {label}", file=sys.stderr)
        try:
            outcome.timings[solver, threads] = timing = runs.measure(solver, threads)
            if timing.permutations < BATCH * threads:
                outcome.notes.append(f"{label}: timed on only {timing.permutations} permutations")
        except NoTiming as failure:
            outcome.timings[solver, threads], reason = failure.args
            outcome.notes.append(f"{label}: {reason}")

    if options.precision:
        try:
            seconds, permutations = runs.reach(options.precision)
            outcome.to_precision = {"Whole run, s": figure(seconds), "Permutations": f"{permutations:,}"}
        except NoTiming as failure:
            outcome.to_precision = {"Whole run, s": failure.args[0], "Permutations": "-"}
    return outcome


def figure(value: float) -> str:
    """Three significant digits, or a whole number if that has more."""
    return f"{value:,.{max(0, 2 - math.floor(math.log10(value)))}f}"


def ratio(top: float | None, bottom: float | None) -> str:
    return f"{figure(top / bottom)}x" if top and bottom else "-"


def scipy_row(outcome: Outcome) -> dict[str, str]:
    ranked = sorted(outcome.scipy_times.items(), key=lambda entry: entry[1])
    auto = outcome.timings[AUTO]
    return {
        "Nodes": f"{len(outcome.workload.labels):,}",
        "Classes": str(len(outcome.workload.class_sizes)),
        "SciPy, ms": "; ".join(f"{figure(1000 * seconds)} ({label})" for label, seconds in ranked),
        "cmfpt, ms": outcome.cell(AUTO),
        "Speed-up over SciPy's best": ratio(ranked[0][1] if ranked else None, outcome.seconds(AUTO)),
        "cmfpt without permutations, s": f"{auto.set_up:.2f}" if isinstance(auto, Timing) else "-",
    }


def solvers_row(outcome: Outcome) -> dict[str, str]:
    single = [run for run in outcome.timings if run[1] == 1]
    forced = [seconds for run in single if run != AUTO and (seconds := outcome.seconds(run))]
    cells = {f"{run[0]}, ms": outcome.cell(run) for run in single}
    return cells | {"auto / best forced": ratio(outcome.seconds(AUTO), min(forced, default=None))}


def threads_row(outcome: Outcome) -> dict[str, str]:
    return {
        "One thread, ms": outcome.cell(AUTO),
        "Two threads, ms": outcome.cell(AUTO_ON_TWO),
        "Speed-up": ratio(outcome.seconds(AUTO), outcome.seconds(AUTO_ON_TWO)),
    }


def print_table(rows: dict[str, dict[str, str]]) -> None:
    header = list(next(iter(rows.values())))
    lines = [["Graph", *header], ["---", *["---:"] * len(header)]]
    lines += [[name, *cells.values()] for name, cells in rows.items()]
    print("\n" + "\n".join(f"| {' | '.join(line)} |" for line in lines))


def positive(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise ValueError
    return float(text)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("kinds", nargs="*", metavar="KIND", help=f"any of {', '.join(KINDS)} (the default), or {', '.join(SOURCES)}")
    add("--data", type=Path, default=Path(), metavar="DIR", help="the folder that holds the real graphs' files")
    add("--precision", type=positive, metavar="R", help="also time a whole run to this relative standard error")
    add("--cmfpt", required=True, metavar="PATH", help="the published cmfpt executable")
    add("--solvers", action="store_true", help="also time each available solver, forced, against auto")
    add("--two-threads", action="store_true", help="also time auto on two threads against one")
    add("--rare-class", action="store_true", help="use two classes, one of them 0.1%% of the nodes")
    add("--scale", type=positive, default=1, metavar="F", help="multiply every node count by F")
    add("--seed", type=int, default=1, metavar="N", help="for the graphs and SciPy's shuffles (default: 1)")
    add("--seconds", type=positive, default=4, metavar="S", help="time to spend on each figure (default: 4)")
    add("--time-limit", type=positive, default=60, metavar="S", help="stop any cmfpt run after S s (default: 60)")
    add("--keep", type=Path, metavar="DIR", help="write the graphs to DIR/KIND and leave them there")
    options = parser.parse_args()
    if unknown := [name for name in options.kinds if name not in KINDS and name not in SOURCES]:
        parser.error(f"there is no kind {unknown[0]}; choose from {', '.join([*KINDS, *SOURCES])}")
    if options.seed < 0:
        parser.error("--seed must not be negative")
    if not shutil.which(options.cmfpt):
        parser.error(f"cannot run {options.cmfpt}; `dotnet publish src/Cmfpt.Runner -c Release -o DIR` makes DIR/cmfpt")
    return options


def main() -> int:
    options = parse_options()
    runs = [(solver, 1) for solver in available_solvers(options.cmfpt)] if options.solvers else [AUTO]
    runs += [AUTO_ON_TWO] if options.two_threads else []
    outcomes = []
    with tempfile.TemporaryDirectory(prefix="cmfpt-bench-") as scratch:
        for name in options.kinds or KINDS:
            try:
                outcomes.append(measure(name, runs, options, options.keep or Path(scratch)))
            except WrongAnswer as wrong:
                sys.exit(f"Wrong answer on {name}: {wrong}.")
            except FileNotFoundError as missing:
                sys.exit(f"Cannot read {name}: {missing}. Give its folder with --data.")

    print(f"Time per permutation, all classes. SciPy {scipy.__version__}, {platform.machine()}, seed {options.seed}.")
    for is_wanted, row in ((True, scipy_row), (options.solvers, solvers_row), (options.two_threads, threads_row)):
        if is_wanted:
            print_table({outcome.name: row(outcome) for outcome in outcomes})
    if options.precision:
        print_table({outcome.name: outcome.to_precision for outcome in outcomes})
    if notes := [f"- {outcome.name}, {note}" for outcome in outcomes for note in outcome.notes]:
        print("", *notes, sep="\n")
    return 0 if all(outcome.seconds(AUTO) for outcome in outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
