"""What has been released keeps working: only additions pass, and each must be recorded."""

import ast
import inspect

import pytest

from tests.risk.public import public_names
from tests.support import ROOT
from xlrisk import InputError
from xlrisk.udfs.catalogue import FUNCTIONS

# Some defaults show only beside certain other arguments.
REVEALING = {
    "matrix": {"law": "student(6)"},
    ("BOOK_VAR", "paths"): {"method": "full"},
    ("BOOK_VAR", "seed"): {"method": "full"},
    ("BOOK_ES", "paths"): {"method": "full"},
    ("BOOK_ES", "seed"): {"method": "full"},
    ("SCENARIO_CONTRIB", "method"): {"measure": "VaR"},
    ("SCENARIO_CONTRIB", "rebase"): {"measure": "VaR", "method": "gaussian"},
    ("TCE_ESTIMATE_TABLE", "replications"): {"method": "parametric"},
    ("TCE_ESTIMATE_TABLE", "seed"): {"method": "parametric"},
    ("TCE_STUDY_TABLE", "matrix"): {"law": "student(6)", "estimator": "unbiased"},
    "estimator": {"law": "normal"},
    "gaps": {"prices": [[1, 1], [2, None], [3, 3]]},
}


def recorded():
    """{name: (required arguments, {optional argument: default})} from lines like `f(a, b=1)`."""
    text = (ROOT / "tests" / "reference" / "released_functions.txt").read_text(encoding="utf-8")
    return {
        ast.unparse(call.func): (
            [argument.id for argument in call.args],
            {keyword.arg: keyword.value for keyword in call.keywords},
        )
        for call in (statement.value for statement in ast.parse(text).body)
    }


RELEASED = recorded()
RELEASED |= {f"{name[:-3]}ES": RELEASED[name] for name in RELEASED if name.endswith("_VAR")}
DEFAULTS = [
    (name, argument, default.value)
    for name, (_, optional) in RELEASED.items()
    for argument, default in optional.items()
    if default.value is not ...
]


def test_worksheet_functions_are_the_recorded_ones():
    def split(arguments):
        return [[a.name for a in arguments if a.optional == optional] for optional in (False, True)]

    assert {name: split(function.arguments) for name, function in FUNCTIONS.items()} == {
        name: [required, list(optional)] for name, (required, optional) in RELEASED.items()
    }


@pytest.mark.parametrize(("name", "argument", "default"), DEFAULTS)
def test_a_skipped_argument_means_its_released_default(name, argument, default):
    function = FUNCTIONS[name]
    names = [a.name for a in function.arguments]
    args = dict(zip(names, function.example.args, strict=False))
    revealing = REVEALING.get((name, argument)) or REVEALING.get(argument, {})
    args |= {key: value for key, value in revealing.items() if key in names}
    if argument == "gaps":
        with pytest.raises(InputError, match="is blank"):
            function.call(**args)
    else:
        assert function.call(**args | {argument: None}) == function.call(
            **args | {argument: default}
        )


def library_signatures():
    """Each public name of `xlrisk.risk` as a line of released_library.txt."""
    for path, member in public_names().items():
        members = {path: member}
        if path == "risk.Model":
            members = {f"{path}.{m}": getattr(member, m) for m in ("of", "mixture", "over")}
        for title, callee in members.items():
            parameters = inspect.signature(callee).parameters if callable(callee) else {}
            bare = [p.replace(annotation=p.empty) for p in parameters.values()]
            yield f"{title}{inspect.Signature(bare) if callable(callee) else ''}"


def test_library_is_the_recorded_one():
    lines = (ROOT / "tests" / "reference" / "released_library.txt").read_text().splitlines()
    assert set(library_signatures()) == {line for line in lines if line and line[0] != "#"}
