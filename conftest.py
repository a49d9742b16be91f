"""Settings that the tests and the notebooks' kernels inherit."""

import os

# A progress bar appears only on a slow machine, where nbval would take it for a changed output.
os.environ["TQDM_DISABLE"] = "1"
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
