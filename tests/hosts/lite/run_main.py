"""Run by the tests in Pyodide: load main.py, and make the calls in calls.json as Lite would.

The part of xlwings that serves Lite needs a licence key, and without it the decorators do nothing.
So here they record what Lite would be told. Values cross to and from real JavaScript.
"""

import inspect
import json
import sys
import types
import warnings
from pathlib import Path

import js
import xlwings
from pyodide.code import run_js
from pyodide.ffi import to_js

# On Excel 2021 and 2024 an error arrives as an instance of a class, not as a plain object.
PARSE = run_js("""
class CellError { constructor(code) { this.code = code; } }
(text) => JSON.parse(text, (_, value) => value?.code ? new CellError(value.code) : value ?? "")
""")


def record_function(function):
    function.is_registered = True
    return function


def record_argument(name, **options):
    def record(function):
        vars(function).setdefault("options", {})[name] = options
        return function

    return record


def load():
    """Lite's published source does this for every call."""
    module = types.ModuleType("main")
    exec(Path("main.py").read_text(encoding="utf-8"), vars(module))
    return {name: item for name, item in vars(module).items() if hasattr(item, "is_registered")}


def call(name, args):
    sent = PARSE(json.dumps(args)).to_py()
    cells = [[[None if c == "" else c for c in row] for row in rows] or None for rows in sent]
    try:
        result = load()[name](*cells)
    except Exception as error:
        return {"raised": str(error)}
    return {"value": json.loads(js.JSON.stringify(to_js(result, create_pyproxies=False)))}


def main():
    xlwings.func, xlwings.arg = record_function, record_argument
    warnings.simplefilter("error", RuntimeWarning)
    calls = json.loads(Path("calls.json").read_text(encoding="utf-8"))
    report = {
        "results": {
            key: call(*formula) | {"why": call("XLRISK_WHY", [[[{"code": "#VALUE!"}]]])["value"]}
            for key, formula in calls.items()
        },
        "functions": {
            name: [item.__doc__, str(inspect.signature(item)), getattr(item, "options", {})]
            for name, item in load().items()
        },
        "libraries": {
            name: sys.modules[name].__version__
            for name in ("numpy", "scipy", "mpmath", "xlrisk")
            if name in sys.modules
        },
    }
    Path("report.json").write_text(json.dumps(report), encoding="utf-8")


if __name__ == "__main__":
    main()
