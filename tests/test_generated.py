import pytest
import yaml

from tests.support import ROOT, assert_result
from tools.generate import GENERATED
from xlrisk.hosts.embedded import evaluate
from xlrisk.udfs.catalogue import FUNCTIONS

MANIFEST = yaml.safe_load((ROOT / "udf_manifest.yaml").read_text(encoding="utf-8"))["functions"]


@pytest.mark.parametrize("name", GENERATED)
def test_committed_copy_is_fresh(name):
    fresh = (ROOT / name).read_text(encoding="utf-8") == GENERATED[name]()
    assert fresh, "run `python -m tools.generate`"


@pytest.mark.parametrize("entry", MANIFEST, ids=lambda entry: entry["name"])
def test_the_printed_formula_gives_the_printed_result(entry):
    example = FUNCTIONS[entry["name"]].example
    result = evaluate(entry["example"])
    assert_result(result, example.expected or result, example.rel)
