"""pyopenvba's Excel and VBA interpreter, with the few members that it lacks added.

It does not call VBA from a formula, so `call` does what Excel would for one.
"""

import functools
import re
from unittest import mock

from pyopenvba import ExcelFile
from pyopenvba.apps.excel import Application, ExcelApplication, Workbook, Worksheet
from pyopenvba.interpreter import (
    EMPTY,
    MISSING,
    VBAArray,
    VBAErrorValue,
    VBAObject,
    VBARuntimeError,
    member,
    method,
    parse_module,
)

from tests.hosts.excel.variants import FIRST_CELL_ERROR, to_python, to_vba
from tests.support import assert_result
from xlrisk.hosts.excel import server
from xlrisk.udfs.catalogue import FUNCTIONS

# The 99% quantile of the standard normal, from tables.
Z = 2.3263478740408408
REFUSING = [name for name, function in FUNCTIONS.items() if function.refused_args]
VALUE_ERROR = FIRST_CELL_ERROR + 2015
NOT_AVAILABLE = FIRST_CELL_ERROR + 2042
# The interpreter runs no VBA from a formula; this gives a cell the error that a refusal leaves.
FAILING = '=1+"x"'

# Attributes of procedures, declarations of DLLs, and a comment after one of xlwings' directives.
BEYOND_THE_INTERPRETER = re.compile(
    r"(?m)^ *(Attribute \w+\.|Private Declare ).*\n| 'Adjust when.*"
)

# The declared functions, led to a Python object. The interpreter cannot take a string's address.
DLL_MODULE = """
Public Dll As Object
Public Function StrPtr(text)
    StrPtr = text
End Function
Public Function LoadLibraryW(fileName)
    LoadLibraryW = Dll.Load(fileName)
End Function
Public Function GetFileAttributesW(fileName)
    GetFileAttributesW = Dll.Attributes(fileName)
End Function
Public Function XLPyDLLActivateAuto(server, commandLine, mode)
    XLPyDLLActivateAuto = Dll.Activate(commandLine, mode)
    If IsObject(Dll.Result) Then Set server = Dll.Result Else server = Dll.Result
End Function
Public Function XLPy()
    Set XLPy = Dll
End Function
Public Sub UseDll(given)
    Set Dll = given
End Sub
"""

_parse_once = functools.cache(parse_module)


class DirectDll(VBAObject):
    """Calls the server in this process, for quick tests of the VBA. Wine has the real DLL."""

    def __init__(self, call_udf=lambda module, entry, args: getattr(server, entry)(*args)[0]):
        self.call_udf, self.is_alive = call_udf, True
        self.loaded, self.commands, self.calls = [], set(), []

    @method
    def Load(self, path):
        self.loaded.append(_joined(path))
        return to_vba(1)

    @method
    def Activate(self, command, mode):
        self.commands.add(_joined(command))
        self.is_alive |= mode == 1
        return to_vba(0)

    @method
    def Result(self):
        return self

    @method
    def Bool(self, value):
        self._check_alive()
        return value

    @method
    def CallUDF(self, *args):
        self._check_alive()
        self.calls.append(to_python(VBAArray([(0, len(args) - 1)], items=list(args))))
        return to_vba(self.call_udf(*self.calls[-1]))

    def _check_alive(self):
        if not self.is_alive:
            raise VBARuntimeError(0x800706BE - 2**32, "The remote procedure call failed.")


class CallingApplication(Application):
    vba_type_name = "Application"
    caller = VBAErrorValue(2023)

    @member
    def Caller(self):
        return self.caller

    @member
    def Hwnd(self):
        return to_vba(1)


class LinkedWorkbook(Workbook):
    vba_type_name = "Workbook"
    links = ()

    @member
    def IsAddin(self):
        return False

    @method
    def LinkSources(self, Type):
        return to_vba(list(self.links)) if self.links else EMPTY

    @method
    def ChangeLink(self, Name, NewName, Type):
        if any(sheet.vba_get("ProtectContents") for sheet in self.sheets_):
            raise VBARuntimeError(1004, "protected")
        self.links = [NewName if link == Name else link for link in self.links]


class EvaluatingWorksheet(Worksheet):
    vba_type_name = "Worksheet"

    @method
    def Evaluate(self, Name):
        return self.evaluator(Name)


class Excel:
    """An open workbook, and VBA modules whose calls of a DLL go to `dll`."""

    def __init__(self, modules, dll):
        self.app = ExcelApplication()
        self.app.application.__class__ = CallingApplication
        self.book = self.add_workbook()
        self.sheet = self.book.sheets_[0]
        self.sheet.__class__ = EvaluatingWorksheet
        self.sheet.evaluator = lambda formula: EMPTY
        self.next_row = 1
        for name, code in {**modules, "Dlls": DLL_MODULE}.items():
            with mock.patch("pyopenvba.interpreter._runtime.parse_module", _parse_once):
                self.app.add_module(BEYOND_THE_INTERPRETER.sub("", code), name=name)
        self.dll = dll
        self.run("UseDll", self.dll)

    def add_workbook(self):
        book = self.app.add_workbook()
        book.__class__ = LinkedWorkbook
        return book

    def run(self, procedure, *args):
        return self.app.interpreter.run(procedure, list(args))

    def range(self, address):
        return self.sheet.vba_get("Range", [address])

    def put(self, cells):
        """A new range that holds a value or rows of values."""
        rows = cells if isinstance(cells, list) else [[cells]]
        area = self.range(f"A{self.next_row}")
        area = area.vba_get("Resize", [to_vba(len(rows)), to_vba(len(rows[0]))])
        for r, row in enumerate(rows, 1):
            for c, cell in enumerate(row, 1):
                if cell not in (None, ""):
                    entry = f"'{cell}" if isinstance(cell, str) else cell
                    area.vba_get("Cells", [to_vba(r), to_vba(c)]).vba_set("Value2", entry)
        self.next_row += len(rows)
        return area

    def call(self, name, *args, cell="ZZ1"):
        """The result of a function in `cell`. Rows go in a range; None is a skipped argument."""
        self.app.application.caller = self.range(cell)
        return to_python(self.run(name, *map(self._argument, args)))

    def _argument(self, arg):
        if isinstance(arg, list):
            return self.put(arg)
        if type(arg) is int:
            return float(arg)
        return MISSING if arg is None else arg

    def refusal(self, cell, *args, name="DELTA_NORMAL_VAR"):
        """The cause of a call in `cell` that must be refused."""
        self.range(cell).vba_set("Formula", FAILING)
        assert self.call(name, *args, cell=cell) == VALUE_ERROR
        return self.why(cell)

    def why(self, cell):
        return self.call("XLRISK_WHY", self.range(cell))


def standard_modules(addin):
    with ExcelFile(addin) as file:
        return {name: file.get_module(name) for name in file.module_names() if "Xlrisk" in name}


def _joined(text):
    """VBA's strings are UTF-16, where a rare character is two."""
    return text.encode("utf-16", "surrogatepass").decode("utf-16")


def assert_example(function, result):
    example = function.example
    if example.expected is None:
        assert isinstance(result, str)
        assert result
    else:
        assert_result(_with_error_texts(result), example.expected, example.rel)


def _with_error_texts(result):
    if isinstance(result, tuple):
        return [_with_error_texts(item) for item in result]
    return "#N/A" if result == NOT_AVAILABLE else result
