"""Runs on Windows in Excel's place: it calls xlwings' DLL, and its server by IDispatch.

It uses no pywin32, so every value crosses as the VARIANT that VBA would have made. A request is
a line of JSON, [function, *arguments], and a VARIANT is [type, content].
"""

import json
import sys
from ctypes import (
    WINFUNCTYPE,
    Structure,
    Union,
    WinDLL,
    byref,
    c_double,
    c_int16,
    c_int32,
    c_int64,
    c_uint16,
    c_uint32,
    c_void_p,
    c_wchar_p,
    cast,
    create_string_buffer,
    sizeof,
    windll,
    wstring_at,
)

VT_BSTR, VT_DISPATCH, VT_VARIANT, VT_ARRAY = 8, 9, 12, 0x2000
FIELDS = {2: "short", 3: "long", 5: "real", 6: "huge", 7: "real", 9: "pointer", 10: "long"}
FIELDS |= {11: "short", 20: "huge"}
GET_IDS_OF_NAMES, INVOKE = 5, 6
METHOD_OR_PROPERTY = 3
TERMINATE_AND_WAIT = 0x100001
IID_NULL = create_string_buffer(16)

automation = windll.oleaut32
automation.SysAllocStringLen.restype = automation.SafeArrayCreate.restype = c_void_p
library = None


class Content(Union):
    _fields_ = (
        *(("short", c_int16), ("long", c_int32), ("huge", c_int64), ("real", c_double)),
        *(("pointer", c_void_p), ("record", c_void_p * 2)),
    )


class Variant(Structure):
    _anonymous_ = ("content",)
    _fields_ = (("type", c_uint16), ("reserved", c_uint16 * 3), ("content", Content))


class Parameters(Structure):
    _fields_ = (("args", c_void_p), ("names", c_void_p), ("count", c_uint32), ("named", c_uint32))


class ExceptionInfo(Structure):
    _fields_ = (
        *(("code", c_uint32), ("source", c_wchar_p), ("description", c_wchar_p)),
        *(("unused", c_void_p * 4), ("number", c_int32)),
    )


def to_variant(kind, content):
    variant = Variant(kind)
    if kind == VT_BSTR:
        units = content.encode("utf-16-le", "surrogatepass")
        variant.pointer = automation.SysAllocStringLen(units, len(units) // 2)
    elif kind == VT_ARRAY | VT_VARIANT:
        bounds, items = content
        sizes = [number for low, high in bounds for number in (high - low + 1, low)]
        shape = (c_int32 * len(sizes))(*sizes)
        variant.pointer = automation.SafeArrayCreate(VT_VARIANT, len(bounds), shape)
        elements(variant, len(items))[:] = [to_variant(*item) for item in items]
    elif content is not None:
        setattr(variant, FIELDS[kind], content)
    return variant


def from_variant(variant):
    pointer = c_void_p(variant.pointer)
    if variant.type == VT_BSTR:
        return [VT_BSTR, wstring_at(pointer, automation.SysStringLen(pointer))]
    if variant.type == VT_ARRAY | VT_VARIANT:
        bounds, count, low, high = [], 1, c_int32(), c_int32()
        for dimension in range(1, automation.SafeArrayGetDim(pointer) + 1):
            automation.SafeArrayGetLBound(pointer, dimension, byref(low))
            automation.SafeArrayGetUBound(pointer, dimension, byref(high))
            bounds.append((low.value, high.value))
            count *= high.value - low.value + 1
        return [variant.type, [bounds, list(map(from_variant, elements(variant, count)))]]
    return [variant.type, getattr(variant, FIELDS[variant.type]) if variant.type > 1 else None]


def elements(array, count):
    data = c_void_p()
    automation.SafeArrayAccessData(c_void_p(array.pointer), byref(data))
    automation.SafeArrayUnaccessData(c_void_p(array.pointer))
    return (Variant * count).from_address(data.value or 0)


def call_slot(interface, slot, *args):
    table = c_void_p.from_address(interface).value
    address = c_void_p.from_address(table + slot * sizeof(c_void_p)).value
    return WINFUNCTYPE(c_int32, *[c_void_p] * (len(args) + 1))(address)(interface, *args)


def load(path):
    global library
    windll.kernel32.LoadLibraryW.restype = c_void_p
    if handle := windll.kernel32.LoadLibraryW(path):
        library = WinDLL(path, handle=handle)
    return bool(handle)


def attributes(path):
    return windll.kernel32.GetFileAttributesW(path)


def activate(command, mode):
    """VBA passes a String in the system's code page."""
    result = Variant()
    status = library.XLPyDLLActivateAuto(byref(result), command.encode("mbcs"), mode)
    return status, from_variant(result)


def invoke(interface, name, args):
    """The HRESULT, and the result or the description of the error."""
    member, result, error = c_int32(), Variant(), ExceptionInfo()
    names = byref(c_wchar_p(name))
    if status := call_slot(interface, GET_IDS_OF_NAMES, IID_NULL, names, 1, 0, byref(member)):
        return status, None
    last_first = (Variant * len(args))(*(to_variant(*arg) for arg in reversed(args)))
    parameters = Parameters(cast(last_first, c_void_p), None, len(args), 0)
    outputs = byref(result), byref(error), None
    inputs = member.value, IID_NULL, 0, METHOD_OR_PROPERTY, byref(parameters)
    status = call_slot(interface, INVOKE, *inputs, *outputs)
    return status, error.description if status else from_variant(result)


def kill(process):
    """As Task Manager's End Task. It returns when the process has ended."""
    handle = windll.kernel32.OpenProcess(TERMINATE_AND_WAIT, False, process)
    windll.kernel32.TerminateProcess(handle, 1)
    return windll.kernel32.WaitForSingleObject(handle, 60_000) == 0


if __name__ == "__main__":
    windll.ole32.CoInitialize(None)
    for line in sys.stdin:
        function, *arguments = json.loads(line)
        print("\nreply", json.dumps(globals()[function](*arguments)), flush=True)
