"""Import this before NumPy: a BLAS reads its settings once, as it loads."""
import os

for limit in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
    os.environ[limit] = "1"

# An inherited override could hold OpenBLAS, and so SciPy, to slower kernels than this processor has.
for override in ("OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"):
    os.environ.pop(override, None)
