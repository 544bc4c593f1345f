"""Run beside main.py, in Pyodide or natively: print the CPU seconds of a start and of calls."""

import json
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

ROUNDS = 3


def cpu_seconds() -> float:
    """Since the process started. Pyodide 0.27's own clock stands still."""
    if sys.platform != "emscripten":
        return time.process_time()
    usage = __import__("js").process.cpuUsage()
    return (usage.user + usage.system) / 1e6


def load() -> dict[str, Any]:
    names: dict[str, Any] = {"__name__": "main"}
    exec(Path("main.py").read_text(encoding="utf-8"), names)
    return names


def least_seconds(function: Callable[..., object], draw: Callable[[], tuple], calls: int) -> float:
    """Each call has new arguments, so that it finds nothing in the cache."""
    times = []
    for _ in range(ROUNDS):
        drawn = [draw() for _ in range(calls)]
        start = cpu_seconds()
        for args in drawn:
            function(*args)
        times.append((cpu_seconds() - start) / calls)
    return min(times)


def measure() -> dict[str, float]:
    functions = load()
    functions["DELTA_NORMAL_VAR"]([[1]], [[1]], [[0.99]])
    seconds = {"from the start to the first answer": cpu_seconds()}
    rng, level = np.random.default_rng(0), [[0.99]]

    def rows(height: int, width: int) -> list[list[float]]:
        return rng.normal(size=(height, width)).tolist()

    def cov(size: int) -> list[list[float]]:
        return (np.cov(rng.normal(size=(size, 5))) + np.eye(size)).tolist()

    def book(size: int) -> tuple:
        return rows(size, 1), rows(size, 1), [[0]], cov(size), level

    for name, size, draw, calls in (
        ("DELTA_STUDENT_VAR", "10 factors", lambda: (rows(10, 1), cov(10), level, [[5]]), 100),
        ("DELTA_GAMMA_VAR", "10 factors", lambda: book(10), 20),
        ("SCENARIO_ES", "100,000 by 10 cells", lambda: (rows(100_000, 10), [["loss"]], level), 1),
        ("DELTA_GAMMA_VAR", "1,000 factors", lambda: book(1000), 1),
    ):
        seconds[f"{name}, {size}"] = least_seconds(functions[name], draw, calls)
    seconds["running main.py again"] = least_seconds(load, tuple, 20)
    return seconds


if __name__ == "__main__":
    print(json.dumps(measure()))
