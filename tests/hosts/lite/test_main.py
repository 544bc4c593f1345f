"""main.py, taken out of a generated workbook and run in both Pyodides, away from the package."""

import json
import shutil
import zipfile
from pathlib import Path
from statistics import NormalDist
from xml.etree import ElementTree

import pytest

from tests.hosts.lite.pyodide import NEWER, OLDER, run_module
from tests.support import assert_result
from xlrisk import cli
from xlrisk.udfs.catalogue import FUNCTIONS

pytestmark = pytest.mark.slow

LIBRARIES = {
    OLDER: {"numpy": "2.0.2", "scipy": "1.14.1"},
    NEWER: {"numpy": "2.4.3", "scipy": "1.18.0"},
}
REFUSING = [name for name, function in FUNCTIONS.items() if function.refused_args]
IMPOSSIBLE = [[1, 0.9, 0.9], [0.9, 1, -0.9], [0.9, -0.9, 1]]
IDENTITY = [[1, 0], [0, 1]]
COM_CODE_OF_VALUE_ERROR = -2_146_826_273
CASES = {
    "impossible": ("DELTA_NORMAL_VAR", [[-100], [100], [100]], IMPOSSIBLE, 0.99),
    "billions": ("DELTA_NORMAL_VAR", [[3e9], [4e9]], IDENTITY, 0.99),
    "like an error code": ("DELTA_NORMAL_VAR", COM_CODE_OF_VALUE_ERROR, 1, 0.99),
    "error text": ("DELTA_NORMAL_VAR", [["#DIV/0!"], [4]], 1, 0.99),
    "error object": ("DELTA_NORMAL_VAR", [[{"code": "#DIV/0!"}], [4]], 1, 0.99),
    "first refusal": ("DELTA_NORMAL_VAR", 1, 1, "oops"),
    "padded refusal as text": ("XLRISK_PAD", 2, 2, "#VALUE!"),
    "padded refusal as object": ("XLRISK_PAD", 2, 2, {"code": "#VALUE!"}),
    "downstream": ("DELTA_NORMAL_ES", {"code": "#VALUE!"}, 1, 0.99),
    "padded other error": ("XLRISK_PAD", 2, 2, {"code": "#REF!"}),
    "padded gap": ("XLRISK_PAD", 1, 3, [[5, {"code": "#N/A"}]]),
}


def as_excel_sends(name, *args):
    """Every argument is there, as rows. A skipped one has none."""
    padded = [*args, *[None] * (len(FUNCTIONS[name].arguments) - len(args))]
    return name, [[] if a is None else a if isinstance(a, list) else [[a]] for a in padded]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    written, alone = tmp_path_factory.mktemp("lite"), tmp_path_factory.mktemp("alone")
    assert cli.main(["install", "lite", "--to", str(written)]) == 0
    with zipfile.ZipFile(written / "self-check.xlsx") as archive:
        extension = ElementTree.fromstring(archive.read("xl/webextensions/webextension1.xml"))
    code = json.loads(extension.find(".//{*}property[@name='main.py']").get("value"))
    assert code.encode() == (written / "main.py").read_bytes()
    (alone / "main.py").write_text(code, encoding="utf-8")
    shutil.copy(Path(__file__).with_name("run_main.py"), alone)
    calls = {name: (name, *function.example.args) for name, function in FUNCTIONS.items()}
    calls |= {f"refused {name}": (name, *FUNCTIONS[name].refused_args) for name in REFUSING}
    sent = {key: as_excel_sends(*call) for key, call in (calls | CASES).items()}
    (alone / "calls.json").write_text(json.dumps(sent), encoding="utf-8")
    return alone


@pytest.fixture(scope="module", params=LIBRARIES)
def report(request, folder):
    done = run_module(request.param, folder, "run_main", timeout=900)
    assert done.returncode == 0, done.stdout
    report = json.loads((folder / "report.json").read_text(encoding="utf-8"))
    assert report["libraries"] == LIBRARIES[request.param]
    return report


@pytest.fixture
def results(report):
    return report["results"]


def test_every_function_is_registered_with_its_arguments_and_help(report):
    assert list(report["functions"]) == list(FUNCTIONS)
    for name, (description, signature, options) in report["functions"].items():
        arguments = FUNCTIONS[name].arguments
        assert description == FUNCTIONS[name].help
        assert signature == f"({', '.join(a.name + '=None' * a.optional for a in arguments)})"
        assert options == {
            a.name: {"ndim": 2, "err_to_str": True, "doc": a.help} for a in arguments
        }


@pytest.mark.parametrize("name", FUNCTIONS)
def test_worked_example(results, name):
    example = FUNCTIONS[name].example
    assert "value" in results[name], results[name]
    if example.expected is None:
        assert isinstance(results[name]["value"], str)
    else:
        assert_result(results[name]["value"], example.expected, example.rel)


@pytest.mark.parametrize("name", REFUSING)
def test_a_refusal_is_raised_and_xlrisk_why_gives_its_cause(results, name):
    function = FUNCTIONS[name]
    _, cause = function.answer(function.refused_args)
    assert cause.startswith(f"{name}: {function.arguments[0].name}")
    assert results[f"refused {name}"] == {"raised": cause, "why": cause}


def test_an_impossible_correlation_matrix_is_refused(results):
    assert results["impossible"]["raised"].startswith("DELTA_NORMAL_VAR: cov: ")
    assert "NEAREST" in results["impossible"]["raised"]


def test_whole_numbers_of_any_size_are_amounts(results):
    z = NormalDist().inv_cdf(0.99)
    assert results["billions"]["value"] == pytest.approx(5e9 * z)
    assert results["like an error code"]["value"] == pytest.approx(-COM_CODE_OF_VALUE_ERROR * z)


@pytest.mark.parametrize("case", ["error text", "error object"])
def test_an_error_cell_is_not_taken_for_a_header(results, case):
    assert "#DIV/0!" in results[case]["raised"]


@pytest.mark.parametrize("case", ["padded refusal as text", "padded refusal as object"])
def test_padding_hands_on_a_refusal_with_its_cause(results, case):
    assert results[case] == results["first refusal"]
    assert "confidence" in results[case]["raised"]


def test_the_first_cause_outlives_the_formulas_that_read_it(results):
    assert results["first refusal"]["raised"] in results["downstream"]["why"]


def test_only_an_error_that_is_the_whole_result_is_raised(results):
    assert results["padded other error"]["raised"] == "XLRISK_PAD: #REF!"
    assert results["padded gap"]["value"] == [[5, "#N/A", ""]]
