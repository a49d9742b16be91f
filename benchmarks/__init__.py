"""Measurements for docs/performance.md. Each compares within one run, on one BLAS thread."""

import os

os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", MKL_NUM_THREADS="1")
