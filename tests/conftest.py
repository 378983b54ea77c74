import os

# The matrices here are small, and a threaded BLAS only slows them down on a busy machine.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
