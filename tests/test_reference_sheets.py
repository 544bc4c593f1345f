"""Small tables as analysts really have them: each gives its numbers, a refusal or a doubt."""

import json
import re

import numpy as np
import pytest

from tests.support import ROOT, doubts_in
from xlrisk import InputError, udfs

SHEETS = json.loads((ROOT / "tests" / "reference" / "sheets.json").read_text(encoding="utf-8"))


def result_of(call):
    args = [result_of(arg) if isinstance(arg, dict) else arg for arg in call["args"]]
    return getattr(udfs, call["function"])(*args)


@pytest.mark.parametrize("case", SHEETS, ids=lambda case: case["id"])
def test_sheet(case):
    if "refusal" in case:
        with pytest.raises(InputError, match=f"(?i).*{re.escape(case['refusal'])}"):
            result_of(case)
    elif "doubt" in case:
        reading = result_of(case)
        assert reading[-1][0] != "Refused"
        assert bool(doubts_in(reading)) == case["doubt"]
    else:
        np.testing.assert_allclose(np.ravel(result_of(case)), case["numbers"], 1e-9, 1e-15)
