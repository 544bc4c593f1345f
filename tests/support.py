"""Reference values and comparisons that many tests share."""

import csv
import json
from pathlib import Path

import numpy as np

ROOT = Path(__file__).parent.parent
DATA = ROOT / "xlrisk" / "templates" / "data"
INPUTS = json.loads((DATA / "inputs.json").read_text(encoding="utf-8"))
CASES = json.loads((ROOT / "tests" / "reference" / "cases.json").read_text(encoding="utf-8"))


def published(source, *tables):
    """The cells of a work's printed tables, as rows of published.csv."""
    with (DATA / "published.csv").open(encoding="utf-8", newline="") as stream:
        rows = [row for row in csv.DictReader(stream) if row["source"] == source]
    return [row for row in rows if not tables or row["table"] in tables]


def sheet_of(name):
    """A data file as the cells that a user would select: header, labels and all."""

    def cell(text):
        try:
            return float(text)
        except ValueError:
            return text

    with (DATA / name).open(encoding="utf-8", newline="") as stream:
        return [[cell(text) for text in row] for row in csv.reader(stream)]


def assert_result(result, expected, rel):
    """The same layout and texts, and numbers within `rel` of the largest expected one."""
    got, wanted = (np.atleast_2d(np.array(block, dtype=object)) for block in (result, expected))
    assert got.shape == wanted.shape
    text = np.vectorize(lambda cell: isinstance(cell, str))(wanted)
    assert got[text].tolist() == wanted[text].tolist()
    numbers = wanted[~text].astype(float)
    tolerance = rel * np.abs(numbers).max(initial=0)
    np.testing.assert_allclose(got[~text].astype(float), numbers, 0, tolerance, equal_nan=False)


def doubts_in(reading):
    """The doubts, and any refusal, in a result of XLRISK_READ_TABLE."""
    return [row[-1] for row in reading[1:] if row[-1]]
