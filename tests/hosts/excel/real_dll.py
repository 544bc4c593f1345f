"""The interpreter's link to xlwings' real DLL and COM server, through com_client.py under Wine."""

import json
import threading
from decimal import Decimal
from pathlib import Path

from pyopenvba.interpreter import (
    EMPTY,
    NOTHING,
    VBAArray,
    VBACurrency,
    VBADate,
    VBAErrorValue,
    VBAInt,
    VBAObject,
    VBARuntimeError,
    method,
)

from tests.hosts.excel.variants import FIRST_CELL_ERROR, to_vba
from tests.hosts.excel.wine import SECONDS

VT_EMPTY, VT_I4, VT_R8, VT_CY, VT_DATE, VT_BSTR, VT_DISPATCH = 0, 3, 5, 6, 7, 8, 9
VT_ERROR, VT_BOOL, VT_ARRAY_OF_VARIANTS = 10, 11, 0x200C


class RealDll(VBAObject):
    """One run of Excel. Its servers end with it."""

    def __init__(self, computer):
        client = Path(__file__).with_name("com_client.py")
        self.process = computer.start(computer.supplies / "python" / "python.exe", "-I", client)
        self.commands, self.result = [], EMPTY

    def close(self):
        self.process.communicate(timeout=SECONDS)

    def ask(self, *request):
        print(json.dumps(request), file=self.process.stdin, flush=True)
        watchdog, output = threading.Timer(SECONDS, self.process.kill), ""
        watchdog.start()
        try:
            for line in self.process.stdout:
                if line.startswith("reply "):
                    return json.loads(line.removeprefix("reply "))
                output += line
        finally:
            watchdog.cancel()
        raise AssertionError(f"the client ended: {output}")

    @method
    def Load(self, path):
        return to_vba(int(self.ask("load", path)))

    @method
    def Attributes(self, path):
        return to_vba(self.ask("attributes", path))

    @method
    def Activate(self, command, mode):
        if mode == 1:
            self.commands.append(command)
        status, result = self.ask("activate", command, int(mode))
        self.result = self.decoded(*result)
        return to_vba(status)

    @method
    def Result(self):
        return self.result

    def evaluate(self, expression):
        """The value of a Python expression inside the latest server."""
        return self.result.invoke("Var", self.result.invoke("Eval", expression))

    def execute(self, statements):
        self.evaluate(f"exec({statements!r}, {{}}) or 0")

    def decoded(self, kind, content):
        if kind == VT_ARRAY_OF_VARIANTS:
            bounds, items = content
            return VBAArray(list(map(tuple, bounds)), items=[self.decoded(*item) for item in items])
        if kind == VT_DISPATCH:
            return ComObject(self, content) if content else NOTHING
        assert kind in (VT_EMPTY, VT_I4, VT_R8, VT_BSTR, VT_BOOL), "a result of an unforeseen type"
        return EMPTY if kind == VT_EMPTY else to_vba(bool(content) if kind == VT_BOOL else content)


class ComObject(VBAObject):
    def __init__(self, dll, pointer):
        self.dll, self.pointer = dll, pointer

    def invoke(self, name, *args):
        status, result = self.dll.ask("invoke", self.pointer, name, list(map(_encoded, args)))
        if status:
            raise VBARuntimeError(status, result or "Automation error")
        return self.dll.decoded(*result)

    @method
    def CallUDF(self, *args):
        return self.invoke("CallUDF", *args)

    @method
    def Bool(self, value):
        return self.invoke("Bool", value)


def _encoded(value):
    match value:
        case VBAArray():
            return VT_ARRAY_OF_VARIANTS, (value.bounds, list(map(_encoded, value.items)))
        case ComObject():
            return VT_DISPATCH, value.pointer
        case VBAErrorValue():
            return VT_ERROR, FIRST_CELL_ERROR + value.number
        case VBADate():
            return VT_DATE, value.serial
        case VBACurrency():
            return VT_CY, int(Decimal(value) * 10_000)
        case bool():
            return VT_BOOL, -value
        case VBAInt():
            return VT_I4, int(value)
        case float():
            return VT_R8, value
        case str():
            return VT_BSTR, value
    assert value is EMPTY, value
    return VT_EMPTY, None
