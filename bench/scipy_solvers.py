"""SciPy's ways to the hitting times: (S - W) T = s on the nodes outside the target class."""
import inspect
import statistics
import time
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy import linalg, sparse
from scipy.sparse import linalg as sparse_linalg

from workloads import Integers, Shape, Workload

Reals = NDArray[np.float64]
Method = Callable[[Integers], Reals]

# SciPy 1.12 renamed this argument.
RELATIVE_TOLERANCE = "rtol" if "rtol" in inspect.signature(sparse_linalg.cg).parameters else "tol"


class NotConverged(Exception):
    """An iteration broke down or ran out of steps."""


class ScipySolvers:
    """Whatever serves every permutation is prepared here, off the clock. Each method takes the free nodes."""

    def __init__(self, workload: Workload) -> None:
        self.workload = workload
        self.strength: Reals = workload.weights @ np.ones(len(workload.labels))
        self.matrix = sparse.csr_matrix(sparse.diags(self.strength) - workload.weights)
        self.methods: dict[str, Method] = {}
        if workload.kind.shape is Shape.COMPLETE:
            self.array: Reals = self.matrix.toarray()
            self.methods["dense Cholesky"] = self.dense
        else:
            # The factor of a social graph is nearly dense: one solve would take hours.
            if workload.kind.shape is not Shape.PREFERENTIAL:
                self.methods["SuperLU"] = self.superlu
            self.methods["BiCGSTAB" if workload.kind.directed else "CG"] = self.iterate

    def dense(self, free: Integers) -> Reals:
        block = self.array.take(free, axis=0).take(free, axis=1)
        factor = linalg.cho_factor(block.T, overwrite_a=True, check_finite=False)
        return np.asarray(linalg.cho_solve(factor, self.strength[free], check_finite=False))

    def superlu(self, free: Integers) -> Reals:
        """With a symmetric ordering and diagonal pivots, which is much faster here than SciPy's defaults."""
        factor = sparse_linalg.splu(
            self.matrix[free, :][:, free].tocsc(),
            permc_spec="MMD_AT_PLUS_A",
            diag_pivot_thresh=0,
            options=dict(SymmetricMode=True),
        )
        return np.asarray(factor.solve(self.strength[free]))

    def iterate(self, free: Integers, tolerance: float = 1e-8) -> Reals:
        """Jacobi-preconditioned, to a relative residual in the 2-norm: a weaker test than cmfpt's certificate."""
        block = self.matrix[free, :][:, free]
        scale = np.reciprocal(block.diagonal())
        preconditioner = sparse_linalg.LinearOperator(block.shape, matvec=scale.__mul__, dtype=np.float64)
        krylov = sparse_linalg.bicgstab if self.workload.kind.directed else sparse_linalg.cg
        times, status = krylov(block, self.strength[free], M=preconditioner, atol=0, **{RELATIVE_TOLERANCE: tolerance})
        if status != 0:
            raise NotConverged
        return np.asarray(times)

    def passage_times_to(self, target: int) -> list[float]:
        """One column of the observed matrix, with the return time on the diagonal."""
        labels = self.workload.labels
        free = np.nonzero(labels != target)[0]
        times = np.zeros(len(labels))
        if self.workload.kind.shape is Shape.PREFERENTIAL:
            times[free] = self.iterate(free, tolerance=1e-11)
        else:
            times[free] = next(iter(self.methods.values()))(free)
        after_one_step = 1 + self.workload.weights @ times / self.strength
        return [float(total) for total in np.bincount(labels, after_one_step) / np.bincount(labels)]

    def time_permutation(self, method: Method, seconds: float, random: np.random.Generator) -> float:
        """The median time to solve for every class of one shuffle, over as many shuffles as fill `seconds`."""
        laps: list[float] = []
        targets = range(len(self.workload.class_sizes))
        deadline = time.perf_counter() + seconds
        while not laps or time.perf_counter() < deadline:
            labels = random.permutation(self.workload.labels)
            began = time.perf_counter()
            for target in targets:
                method(np.nonzero(labels != target)[0])
            laps.append(time.perf_counter() - began)
        return statistics.median(laps)
