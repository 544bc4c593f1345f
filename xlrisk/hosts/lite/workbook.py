"""A template with the code for xlwings Lite embedded, laid out as in files that Lite saves."""

import json

from xlrisk.files.archives import pack, unpack
from xlrisk.files.placeholders import xml_text
from xlrisk.hosts.lite.bundle import FILES
from xlrisk.hosts.xlsx.function_names import LITE_PREFIX, with_calls_renamed
from xlrisk.udfs.catalogue import FUNCTIONS


def with_code(workbook: bytes, main: str, requirements: str) -> bytes:
    parts = with_calls_renamed(unpack(workbook), {name: LITE_PREFIX + name for name in FUNCTIONS})
    _append(parts, "[Content_Types].xml", FILES.fill("added_types.xml"))
    _append(parts, "_rels/.rels", FILES.fill("added_relationship.xml"))
    settings = {"main": _setting(main), "requirements": _setting(requirements)}
    for name in ("webextension1.xml", "taskpanes.xml", "_rels/taskpanes.xml.rels"):
        content = FILES.fill(name.removeprefix("_rels/"), **settings).encode()
        parts[f"xl/webextensions/{name}"] = content
    return pack(parts)


def _append(parts: dict[str, bytes], name: str, elements: str) -> None:
    """Add elements at the end of a part's root."""
    start, closing, root = parts[name].rpartition(b"</")
    parts[name] = start + elements.encode() + closing + root


def _setting(text: str) -> str:
    return xml_text(json.dumps(text))
