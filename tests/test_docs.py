"""The manual says what the product does."""

import re

import pytest

from tests.support import ROOT
from xlrisk.hosts.embedded import evaluate
from xlrisk.udfs.catalogue import FUNCTIONS

README = (ROOT / "README.md").read_text(encoding="utf-8")
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def test_the_first_formulas_give_the_printed_results():
    rows = re.findall(r"^\| `(=.+?)` \| ([\d,.]+) \|", README, re.MULTILINE)
    assert rows
    for formula, printed in rows:
        assert f"{evaluate(formula)[0][0]:,.2f}" == printed


def test_ci_runs_the_readmes_test_command():
    command = re.search(r"^python .*pytest.*$", README, re.MULTILINE)[0]
    assert command in (ROOT / ".ci" / "run").read_text(encoding="utf-8")


@every_page
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https:)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.+)$", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in {re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings}


@every_page
def test_the_functions_named_exist(page):
    named = set(re.findall(r"`=?([A-Z]+_[A-Z_]*[A-Z])[`(]", page.read_text("utf-8")))
    assert named - {"XLRISK_WHY_LATEST"} <= FUNCTIONS.keys()  # that one is LibreOffice's alone
