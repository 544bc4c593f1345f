"""How each program spells a call to xlrisk when it saves a workbook."""

import functools
import re
from collections.abc import Mapping

# Excel writes this before the name of a function from an Office add-in, such as xlwings Lite.
LITE_PREFIX = "_xldudf_"
# Also what Excel writes before its newer and its unknown functions, and Calc before an add-in's.
_PREFIX = re.compile(
    rf"(?:_xl(?:fn|ws|l|udf)\.|{LITE_PREFIX}|[\w.]*xlrisk[\w.]*\.)*", re.IGNORECASE
)

_PART_WITH_FORMULAS = re.compile(r"xl/(workbook|worksheets/[^/]+)\.xml")
_FORMULA = re.compile(r"(<(?:f|formula[12]?|definedName)(?:\s[^<>]*)?(?<!/)>)([^<]+)")
# Quoted text is matched only so that nothing inside it is.
_QUOTED_OR_CALL = re.compile(r"""(&quot;|"|&apos;|').*?\1|(?<![\w.])([\w.]+)(?=\s*\()""", re.DOTALL)


@functools.lru_cache(maxsize=1024)
def bare_name(function: str) -> str:
    """A function's name in capitals, without the prefixes that it was saved with."""
    return _PREFIX.sub("", function, 1).upper()


def with_calls_renamed(parts: Mapping[str, bytes], names: Mapping[str, str]) -> dict[str, bytes]:
    """The parts of a workbook, with a new spelling for each call whose bare name is in `names`."""

    def call(match: re.Match[str]) -> str:
        return names.get(bare_name(match[2] or ""), match[0])

    def formula(element: re.Match[str]) -> str:
        return element[1] + _QUOTED_OR_CALL.sub(call, element[2])

    return {
        part: _FORMULA.sub(formula, content.decode()).encode()
        if _PART_WITH_FORMULAS.fullmatch(part)
        else content
        for part, content in parts.items()
    }
