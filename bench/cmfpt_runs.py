"""Times the cmfpt command from outside, as a whole process."""
import json
import math
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from workloads import Workload, class_name

# The SIMD solvers take up to this many permutations at once, so fewer would leave lanes idle.
BATCH = 16
MOST_PERMUTATIONS = 1_000_000
AGREEMENT = 1e-7


class NoTiming(Exception):
    """A run gave no time. The first argument is a word for the table, and the second the reason."""


class WrongAnswer(Exception):
    """A run finished, but not with the work that was asked for."""


@dataclass(frozen=True)
class Timing:
    """Seconds for a run without permutations, and for each permutation added to it."""

    set_up: float
    per_permutation: float
    permutations: int


def available_solvers(program: str) -> list[str]:
    listing = json.loads(subprocess.check_output([program, "solvers", "--json"]))
    return [solver["name"] for solver in listing["solvers"] if solver["available"]]


@dataclass(frozen=True)
class Runs:
    """Runs of one saved workload. Each must reproduce `expected`, SciPy's passage times to the first class."""

    program: str
    workload: Workload
    folder: Path
    expected: list[float]
    seconds: float
    time_limit: float

    def measure(self, solver: str, threads: int) -> Timing:
        """Adds permutations until they take about `seconds` and fill the lanes, as far as the time limit allows."""
        set_up = self.run(solver, threads, 0)
        if set_up < self.seconds:
            set_up = min(set_up, self.run(solver, threads, 0))

        # With more than there are labellings, cmfpt would enumerate them instead of sampling.
        most = self.workload.count_labellings(MOST_PERMUTATIONS) - 1
        batch = BATCH * threads
        spare = 0.8 * self.time_limit - set_up

        # At worst, a permutation costs as much as the whole run without any.
        count = min(most, batch if batch * set_up < spare else threads)
        last_count, last_extra = 0, 0.0
        while True:
            extra = self.run(solver, threads, count) - set_up

            # The first run cannot tell the permutations from what they need once, such as a kept factor. A second can.
            each = max(extra - last_extra, 0.02 * self.seconds) / (count - last_count)
            if last_count and count >= batch and min(each * count, extra) >= 0.75 * self.seconds:
                break
            wanted = batch * math.ceil(max(self.seconds / each, 2 * count) / batch)
            wanted = min(wanted, most, 8 * max(count, batch), count + int((spare - extra) / each))
            if wanted <= count:
                break
            last_count, last_extra, count = count, extra, wanted

        if extra < 0.1 * self.seconds:
            raise NoTiming("too quick", f"{count} permutations took too little time to measure; raise --scale")
        return Timing(set_up, extra / count, count)

    def reach(self, precision: float) -> tuple[float, int]:
        """The seconds of a whole run to a precision on one thread, and the permutations of its slowest class."""
        elapsed, result = self.call("auto", 1, "--precision", str(precision))
        self.check(result, "auto", max(1e-8, precision / 100))
        for errors, values in zip(result["tau_normalised_se"], result["tau_normalised"]):
            if any(error > precision * value for error, value in zip(errors, values)):
                raise WrongAnswer(f"auto stopped short of a precision of {precision:g}")
        return elapsed, result["permutations"]

    def run(self, solver: str, threads: int, permutations: int) -> float:
        elapsed, result = self.call(solver, threads, "--permutations", str(permutations))
        if result["permutations"] != permutations:
            raise WrongAnswer(f"{solver} ran {result['permutations']} permutations, not {permutations}")
        self.check(result, solver, 1e-8)
        return elapsed

    def call(self, solver: str, threads: int, *flags: str) -> tuple[float, dict[str, Any]]:
        arguments = [
            self.program, "run", str(self.folder / "edges.csv"), "--classes", str(self.folder / "classes.csv"),
            "--solver", solver, "--threads", str(threads), *flags, "--json",
            *(["--directed"] if self.workload.kind.directed else []),
        ]
        began = time.perf_counter()
        try:
            process = subprocess.run(arguments, capture_output=True, encoding="utf-8", timeout=self.time_limit)
        except subprocess.TimeoutExpired:
            raise NoTiming("timed out", f"{' '.join(flags)} took over {self.time_limit:g} s") from None
        elapsed = time.perf_counter() - began

        if process.returncode != 0:
            raise NoTiming("no result", f"exit code {process.returncode}: {' '.join(process.stderr.split())}")
        return elapsed, json.loads(process.stdout)

    def check(self, result: dict[str, Any], solver: str, bound: float) -> None:
        if not float(result["error_bound"]) <= bound:
            raise WrongAnswer(f"{solver} certified only {result['error_bound']}")

        position = {name: index for index, name in enumerate(result["classes"])}
        for source, expected in enumerate(self.expected):
            found = float(result["tau"][position[class_name(source)]][position[class_name(0)]])
            if not math.isclose(found, expected, rel_tol=AGREEMENT):
                raise WrongAnswer(f"from {class_name(source)}, {solver} gives {found} and SciPy {expected}")
