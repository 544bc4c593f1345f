"""What the hosts and the benchmarks may not import."""

import re

import pytest

from tests.support import ROOT

ABOVE = r"xlrisk\.(cli|templates)"


@pytest.mark.parametrize(
    ("folder", "forbidden"),
    [
        ("xlrisk/files", rf"{ABOVE}|xlrisk\.hosts"),
        ("xlrisk/hosts/xlsx", rf"{ABOVE}|xlrisk\.hosts\.(?!xlsx)|formualizer"),
        ("xlrisk/hosts/embedded", rf"{ABOVE}|xlrisk\.hosts\.(?!xlsx|embedded)"),
        ("xlrisk/hosts/libreoffice", rf"{ABOVE}|xlrisk\.hosts\.(?!xlsx|libreoffice)"),
        ("xlrisk/hosts/libreoffice/addin", "xlrisk"),
        ("xlrisk/hosts", ABOVE),
        ("benchmarks", "tests"),
    ],
)
def test_a_part_does_not_reach_up_or_sideways(folder, forbidden):
    sources = [path.read_text(encoding="utf-8") for path in (ROOT / folder).rglob("*.py")]
    imported = re.findall(r"^ *(?:from|import) ([\w.]+)", "\n".join(sources), re.MULTILINE)
    assert imported
    assert [name for name in imported if re.match(forbidden, name)] == []
