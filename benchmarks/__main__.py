"""`python -m benchmarks [NAME ...]` prints a table a topic, and fails if a target is missed."""

import importlib
import pkgutil
import sys

from threadpoolctl import threadpool_limits

import benchmarks
from benchmarks.harness import Figure


def row(figure: Figure) -> str:
    bounds = (("at least", figure.at_least), ("at most", figure.at_most))
    target = ", ".join(f"{word} {bound:g}" for word, bound in bounds if bound is not None)
    verdict = "" if figure.met else " MISSED"
    value = f"{figure.value:,.0f}" if figure.value >= 100 else f"{figure.value:.3g}"
    return f"| {figure.label} | {value}{verdict} | {target} | {figure.detail} |"


def main(names: list[str]) -> int:
    found = [module.name for module in pkgutil.iter_modules(benchmarks.__path__)]
    missed = 0
    for name in names or [name for name in found if name != "__main__"]:
        module = importlib.import_module(f"benchmarks.{name}")
        if not names and not hasattr(module, "run"):
            continue
        print(f"\n### {name}\n\n| figure | measured | target | from |\n| --- | --- | --- | --- |")
        with threadpool_limits(1):
            for figure in module.run():
                print(row(figure), flush=True)
                missed += not figure.met
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
