"""The add-in's VBA and its help for the function wizard, filled in from the declarations."""

import re
import unicodedata
from pathlib import Path

import xlrisk
from xlrisk.files.placeholders import Templates, xml_text
from xlrisk.hosts.excel.interpreter import REINSTALL, SERVER_ENTRY, SERVER_MODULE, Interpreter
from xlrisk.hosts.xlsx.function_names import LITE_PREFIX
from xlrisk.limits import MAX_CELLS
from xlrisk.udfs.catalogue import FUNCTIONS
from xlrisk.udfs.declaration import Function
from xlrisk.udfs.refusals import NO_REFUSAL
from xlrisk.udfs.xlwings_udf import LARGE_RANGE, SEVERAL_AREAS, category_title

MODULES = (
    "ThisWorkbook.cls",
    "XlriskFunctions.bas",
    "XlriskCalls.bas",
    "XlriskRanges.bas",
    "XlriskCauses.bas",
    "XlriskPython.bas",
    "XlriskBinding.bas",
    "XlriskFormulas.bas",
)
# Excel numbers a workbook's own categories on from its built-in ones.
BUILT_IN_CATEGORIES = 19
# VBA allows 1,023 characters a line, and 24 continued lines.
LINE_LENGTH = 400

_VBA = Templates(Path(__file__).parent / "vba")
_XML = Templates(Path(__file__).parent / "xml")
_ASCII_SIGNS = str.maketrans({"·": "*", "×": "*", "−": "-", "–": "-", "’": "'", "²": "^2"})
_CATEGORIES = list(dict.fromkeys(map(category_title, FUNCTIONS.values())))


def vba_modules(interpreter: Interpreter) -> dict[str, str]:
    """The source of each module by its name, in ASCII with Windows line ends."""
    fields = {
        "version": xlrisk.__version__,
        "functions": "\n\n".join(map(_vba_function, FUNCTIONS.values())),
        "names": _vba_string(f" {' '.join(FUNCTIONS)} "),
        "command": _vba_string(interpreter.command),
        "python": _vba_string(interpreter.python),
        "dll_folder": _vba_string(interpreter.dll_folder),
        "xlwings_version": interpreter.xlwings_version,
        "server_module": SERVER_MODULE,
        "server_entry": SERVER_ENTRY,
        "reinstall": REINSTALL,
        "lite_prefix": LITE_PREFIX,
        "no_refusal": NO_REFUSAL,
        "several_areas": SEVERAL_AREAS,
        "large_range": LARGE_RANGE,
        "max_cells": MAX_CELLS,
        "max_cells_text": f"{MAX_CELLS:,}",
    }
    return {
        file.partition(".")[0]: (_VBA.fill(file, **fields) + "\n").replace("\n", "\r\n")
        for file in MODULES
    }


def function_help_xml() -> str:
    """What follows the list of sheets in workbook.xml: the categories and the arguments' help."""
    categories = (_XML.fill("category.xml", name=xml_text(title)) for title in _CATEGORIES)
    functions = (_argument_help(function) for function in FUNCTIONS.values() if function.arguments)
    return _XML.fill(
        "function_help.xml",
        built_in_categories=BUILT_IN_CATEGORIES,
        categories="".join(categories),
        functions="\n".join(functions),
    )


def core_properties(interpreter: Interpreter) -> str:
    return _XML.fill("core.xml", python=xml_text(interpreter.python))


def _vba_function(function: Function) -> str:
    parameters = (
        f"{'Optional ' if argument.optional else ''}{argument.name} As Variant"
        for argument in function.arguments
    )
    return _VBA.fill(
        "function.bas",
        name=function.name,
        parameters=", ".join(parameters),
        help=_in_ascii(function.help).replace('"', '""'),
        category=BUILT_IN_CATEGORIES + 1 + _CATEGORIES.index(category_title(function)),
        entry="XlriskWhy" if function.name == "XLRISK_WHY" else "XlriskCall",
        arguments=", ".join(argument.name for argument in function.arguments),
    )


def _in_ascii(text: str) -> str:
    """An attribute is one literal, read in the computer's code page, so it cannot use ChrW."""
    decomposed = unicodedata.normalize("NFKD", text.translate(_ASCII_SIGNS))
    return "".join(c if c.isascii() else "?" for c in decomposed if not unicodedata.combining(c))


def _argument_help(function: Function) -> str:
    arguments = (
        _XML.fill("argument.xml", index=index, help=xml_text(argument.help))
        for index, argument in enumerate(function.arguments)
    )
    return _XML.fill(
        "function.xml",
        name=function.name,
        count=len(function.arguments),
        arguments="".join(arguments),
    )


def _vba_string(text: str) -> str:
    """VBA that gives `text` whatever it holds, and whatever the computer's code page."""
    terms = []
    for plain, other in re.findall(r"([ -~]{1,80})|(.)", text, re.DOTALL):
        if plain:
            terms.append('"' + plain.replace('"', '""') + '"')
        else:
            terms += [f"ChrW({unit})" for unit in memoryview(other.encode("utf-16-le")).cast("H")]
    lines = [terms[0]]
    for term in terms[1:]:
        if len(lines[-1]) < LINE_LENGTH:
            lines[-1] += f" & {term}"
        else:
            lines.append(term)
    return " & _\n        ".join(lines)
