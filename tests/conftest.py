import os
import sys

# Test workers share the cores; threaded BLAS would only make them fight.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from hypothesis import HealthCheck, settings

# Pyodide runs only the tests of risk, cells and udfs, and lacks what the other hosts import.
if sys.platform != "emscripten":
    from tests.libreoffice import in_libreoffice  # noqa: F401

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
