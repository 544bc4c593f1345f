"""xlrisk.xlam, built without Excel on pyopenvba's empty add-in."""

import tempfile
import zipfile
from pathlib import Path
from xml.etree import ElementTree

from pyopenvba import ExcelFile

from xlrisk.files.archives import pack, unpack
from xlrisk.hosts.excel import source
from xlrisk.hosts.excel.interpreter import Interpreter

FILE_NAME = "xlrisk.xlam"

_WORKBOOK = "xl/workbook.xml"
_PROPERTIES = "docProps/core.xml"


def build_addin(interpreter: Interpreter) -> bytes:
    parts = unpack(_blank_addin_with(source.vba_modules(interpreter)))
    start, sheets_end, _ = parts[_WORKBOOK].partition(b"</sheets>")
    parts[_WORKBOOK] = start + sheets_end + source.function_help_xml().encode()
    parts[_PROPERTIES] = source.core_properties(interpreter).encode()
    return pack(parts)


def python_of(addin: bytes) -> str:
    """The interpreter that an add-in starts, which its properties record as their subject.

    Empty for a file that is not our add-in.
    """
    try:
        return ElementTree.fromstring(unpack(addin)[_PROPERTIES]).findtext("{*}subject", "")
    except (zipfile.BadZipFile, KeyError, ElementTree.ParseError):
        return ""


def _blank_addin_with(modules: dict[str, str]) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, FILE_NAME)
        with ExcelFile.create_new(path) as addin:
            project = addin.vba_project()
            project.delete_module("Module1")
            for name, code in modules.items():
                if name in addin.module_names():
                    addin.set_module(name, code)
                else:
                    project.add_module(name, code)
            addin.save()
        return path.read_bytes()
