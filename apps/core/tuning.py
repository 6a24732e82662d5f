"""Settings of the interpreter that suit our work."""

import gc
import os

YOUNG_OBJECTS = 50_000


def tune_process() -> None:
    """Call before NumPy is imported."""
    # The matrices are small: threads of the linear algebra library only take cores from other processes.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A result is thousands of objects, and at the usual threshold each would set off many collections.
    gc.set_threshold(YOUNG_OBJECTS)
