"""main.py and requirements.txt for xlwings Lite, with xlrisk's source packed inside."""

import bz2
import functools
import importlib.metadata
from pathlib import Path

import xlrisk
from xlrisk.files.placeholders import Templates
from xlrisk.hosts.lite.packing import program
from xlrisk.udfs.catalogue import FUNCTIONS

FILES = Templates(Path(__file__).parent / "files")

# Plain ASCII survives any editor's encoding. A quote or a backslash would need escaping, and
# Excel reads _x0041_ in a workbook as a letter. Sixteen of the other 91 hold thirteen bytes.
_DIGITS = "".join(sorted(set(map(chr, range(33, 127))) - set('"\\_')))
_GROUP_BYTES, _GROUP_DIGITS = 13, 16
_LINE_LENGTH = 1_000


@functools.cache
def main_py() -> str:
    source = program(
        Path(xlrisk.__file__).parent, "xlrisk.hosts.lite.custom_functions", "custom_functions"
    )
    # bz2 packs source more tightly than zlib or lzma, and every Pyodide has it.
    text = _as_text(bz2.compress(source.encode()))
    lines = (text[start : start + _LINE_LENGTH] for start in range(0, len(text), _LINE_LENGTH))
    filled = FILES.fill(
        "main.py.in",
        version=xlrisk.__version__,
        count=len(FUNCTIONS),
        package="\n".join(lines),
        digits=_DIGITS,
        group_bytes=_GROUP_BYTES,
        group_digits=_GROUP_DIGITS,
    )
    return f"{filled}\n"


def requirements_txt() -> str:
    version = importlib.metadata.version("xlwings")
    return FILES.fill("requirements.txt.in", xlwings_version=version) + "\n"


def _as_text(data: bytes) -> str:
    digits = []
    for start in range(0, len(data), _GROUP_BYTES):
        number = int.from_bytes(data[start : start + _GROUP_BYTES], "little")
        for _ in range(_GROUP_DIGITS):
            number, digit = divmod(number, len(_DIGITS))
            digits.append(_DIGITS[digit])
    return "".join(digits)
