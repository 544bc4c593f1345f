"""The Windows side of the real xlwings, run here with only pywin32 and COM replaced.

Import Functions needs this: on that route Python calls back into Excel, which Wine does not have.
"""

import atexit
import contextlib
import ctypes
import importlib
import sys
from unittest import mock

import xlrisk.udfs
from tests.hosts.excel.variants import ComTime

PYWIN32 = (
    "pythoncom pywintypes win32api win32con win32event win32gui win32process win32timezone "
    "win32com win32com.client win32com.server win32com.server.dispatcher win32com.server.policy "
    "win32com.server.util"
)
DECORATED = ("xlrisk.udfs", "xlrisk.udfs.xlwings_udf")


@contextlib.contextmanager
def windows_xlwings():
    """xlwings as it imports on Windows, with xlrisk's UDFs decorated by it."""

    def swapped():
        ours = {*PYWIN32.split(), *DECORATED}
        return [name for name in sys.modules if name in ours or name.split(".")[0] == "xlwings"]

    # These choose their implementation by platform, so they are loaded before it is disguised.
    for name in ("asyncio", "concurrent.futures.thread", "subprocess"):
        importlib.import_module(name)
    saved = {name: sys.modules.pop(name) for name in swapped()}
    sys.modules.update(_pywin32())
    loaders = {name: mock.Mock() for name in ("oledll", "windll", "PyDLL")}
    try:
        with (
            mock.patch.object(sys, "platform", "win32"),
            mock.patch.multiple(ctypes, create=True, **loaders),
        ):
            xlwings = importlib.import_module("xlwings")
        atexit.unregister(xlwings._xlwindows.cleanup)
        yield xlwings
        xlwings.com_server.loop.close()
    finally:
        for name in swapped():
            del sys.modules[name]
        sys.modules.update(saved)
        xlrisk.udfs = saved["xlrisk.udfs"]


def _pywin32():
    modules = {name: mock.MagicMock(name=name) for name in PYWIN32.split()}
    for name, module in modules.items():
        parent, _, child = name.rpartition(".")
        if parent:
            setattr(modules[parent], child, module)
    modules["pythoncom"].__file__ = "pythoncom.dll"
    modules["pywintypes"].configure_mock(TimeType=ComTime, IID=str, com_error=OSError)
    modules["win32com.server.util"].unwrap.side_effect = ValueError("not a Python object")
    for name in ("CDispatch", "DispatchBaseClass"):
        setattr(modules["win32com.client"], name, type(name, (), {}))
    return modules
