"""The files of the extension, generated from the declarations."""

import dataclasses
import json
import sys
from pathlib import Path
from typing import Any

import xlrisk
from xlrisk.files.placeholders import Templates, xml_text
from xlrisk.hosts.libreoffice.addin.formulas import SERVICE, WHY, WHY_WITHOUT_CELL
from xlrisk.limits import MAX_SECONDS
from xlrisk.udfs.catalogue import FUNCTIONS
from xlrisk.udfs.declaration import Argument, Function
from xlrisk.udfs.refusals import NO_REFUSAL

IDENTIFIER = "org.xlrisk"
TEMPLATES = Templates(Path(__file__).with_name("package"))
SETTINGS_FILE = "pythonpath/xlrisk_calc/settings.json"

# Long enough for a factorisation that holds Python's lock.
_SILENT_SECONDS = 20
# The limit on work is an estimate, which a slow machine exceeds.
_DEADLINE_SECONDS = 3 * MAX_SECONDS


def extension_files() -> dict[str, bytes]:
    """The content of xlrisk.oxt, for this Python."""
    functions = [*FUNCTIONS.values(), _why_without_cell()]
    settings = {
        "functions": {f.name: [argument.name for argument in f.arguments] for f in functions},
        "text_functions": [f.name for f in functions if _returns_text(f)],
        "no_refusal": NO_REFUSAL,
        "worker": worker_settings(),
    }
    fill = TEMPLATES.fill
    texts = {
        "META-INF/manifest.xml": fill("manifest.xml"),
        "description.xml": fill(
            "description.xml", identifier=IDENTIFIER, version=xlrisk.__version__
        ),
        "functions.idl": fill("functions.idl", methods="\n".join(map(_method, functions))),
        "CalcAddIns.xcu": fill(
            "CalcAddIns.xcu", service=SERVICE, functions="\n".join(map(_wizard_entry, functions))
        ),
        "Jobs.xcu": fill("Jobs.xcu"),
        "loader.py": fill("loader.py.txt"),
        SETTINGS_FILE: json.dumps(settings, indent=1),
    }
    modules = sorted(Path(__file__).with_name("addin").glob("*.py"))
    return {
        **{name: text.encode() for name, text in texts.items()},
        **{f"pythonpath/xlrisk_calc/{module.name}": module.read_bytes() for module in modules},
    }


def worker_settings() -> dict[str, Any]:
    """The arguments of the add-in's Worker."""
    folder = Path(xlrisk.__file__).parent.parent
    is_installed = folder.name in ("site-packages", "dist-packages")
    return {
        # -P: the current folder, which may be a workbook's, supplies no modules.
        "command": [sys.executable, "-P", "-m", "xlrisk.hosts.libreoffice.worker"],
        "environment": {} if is_installed else {"PYTHONPATH": str(folder)},
        "silence": _SILENT_SECONDS,
        "deadline": _DEADLINE_SECONDS,
    }


def _why_without_cell() -> Function:
    return dataclasses.replace(
        FUNCTIONS[WHY],
        name=WHY_WITHOUT_CELL,
        help=f"The cause of the latest refusal. It stands for {WHY} with no cell, and is saved so.",
        arguments=(Argument("trigger", "Any value. A change in it refreshes the text.", True),),
    )


def _returns_text(function: Function) -> bool:
    return isinstance(function.example.expected, str | None)


def _method(function: Function) -> str:
    template = "reference.idl" if function.name == WHY else "value.idl"
    places = range(len(function.arguments))
    parameters = "".join(TEMPLATES.fill(template, place=place) for place in places)
    result = TEMPLATES.fill("text.idl" if _returns_text(function) else "array.idl")
    return TEMPLATES.fill("method.idl", result=result, name=function.name, parameters=parameters)


def _wizard_entry(function: Function) -> str:
    parameters = "\n".join(
        TEMPLATES.fill(
            "parameter.xcu",
            place=place,
            name=argument.name,
            # The wizard calls optional every argument that can be a number or a range.
            help=xml_text(argument.help if argument.optional else f"Required. {argument.help}"),
        )
        for place, argument in enumerate(function.arguments)
    )
    return TEMPLATES.fill(
        "function.xcu", name=function.name, help=xml_text(function.help), parameters=parameters
    )
