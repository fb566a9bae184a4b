"""hypre's conjugate gradients with BoomerAMG, in one process. For Debian's build: Open MPI and 32-bit indices."""
import atexit
import ctypes
import ctypes.util
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

PARCSR = 5555
MOST_STEPS = 500


class BoomerAmg:
    def __init__(self) -> None:
        paths = [ctypes.util.find_library(name) for name in ("mpi", "HYPRE")]
        if None in paths:
            raise SystemExit("hypre is not installed. On Debian: apt-get install libhypre-dev")
        mpi, self.library = (ctypes.CDLL(path, ctypes.RTLD_GLOBAL) for path in paths)
        mpi.MPI_Init(None, None)
        atexit.register(mpi.MPI_Finalize)
        self.world = ctypes.byref(ctypes.c_char.in_dll(mpi, "ompi_mpi_comm_world"))
        self.call("Init")

    def solve(
        self, matrix: sparse.csr_matrix, right: NDArray[np.float64], tolerance: float, aggressive_levels: int
    ) -> tuple[NDArray[np.float64], int]:
        """The solution to a relative residual in the 2-norm, and its steps."""
        size, solution = len(right), np.zeros(len(right))
        rows = np.arange(size, dtype=np.int32)
        handles, objects = [], []
        for kind, bounds, values in (
            ("IJMatrix", (0, size - 1) * 2, (np.diff(matrix.indptr), rows, matrix.indices, matrix.data)),
            ("IJVector", (0, size - 1), (rows, right)),
            ("IJVector", (0, size - 1), (rows, solution)),
        ):
            handle = self.new(f"{kind}Create", self.world, *bounds)
            self.call(f"{kind}SetObjectType", handle, PARCSR)
            if kind == "IJMatrix":
                self.call("IJMatrixSetDiagOffdSizes", handle, values[0], np.zeros(size, np.int32))
            self.call(f"{kind}Initialize", handle)
            self.call(f"{kind}SetValues", handle, size, *values)
            self.call(f"{kind}Assemble", handle)
            handles.append((kind, handle))
            objects.append(self.new(f"{kind}GetObject", handle))

        cycle, krylov = self.new("BoomerAMGCreate"), self.new("ParCSRPCGCreate", self.world)
        self.call("BoomerAMGSetMaxIter", cycle, 1)
        self.call("BoomerAMGSetTol", cycle, ctypes.c_double(0))
        self.call("BoomerAMGSetAggNumLevels", cycle, aggressive_levels)
        self.call("PCGSetTol", krylov, ctypes.c_double(tolerance))
        self.call("PCGSetTwoNorm", krylov, 1)
        self.call("PCGSetMaxIter", krylov, MOST_STEPS)
        self.call("PCGSetPrecond", krylov, self.library.HYPRE_BoomerAMGSolve, self.library.HYPRE_BoomerAMGSetup, cycle)
        self.call("ParCSRPCGSetup", krylov, *objects)
        self.call("ParCSRPCGSolve", krylov, *objects)
        steps = ctypes.c_int()
        self.call("PCGGetNumIterations", krylov, ctypes.byref(steps))
        self.call("IJVectorGetValues", handles[-1][1], size, rows, solution)
        for kind, handle in [("ParCSRPCG", krylov), ("BoomerAMG", cycle), *handles]:
            self.call(f"{kind}Destroy", handle)
        return solution, steps.value

    def new(self, name: str, *arguments: Any) -> ctypes.c_void_p:
        handle = ctypes.c_void_p()
        self.call(name, *arguments, ctypes.byref(handle))
        return handle

    def call(self, name: str, *arguments: Any) -> None:
        passed = (argument.ctypes if isinstance(argument, np.ndarray) else argument for argument in arguments)
        if code := getattr(self.library, f"HYPRE_{name}")(*passed):
            raise RuntimeError(f"HYPRE_{name} returned {code}")
