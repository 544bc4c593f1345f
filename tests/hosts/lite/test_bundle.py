"""The packed program against the source, and main.py after the ways in which it is copied."""

import builtins
import dis
import sys
import types

import pytest

from xlrisk.hosts.lite.bundle import main_py
from xlrisk.hosts.lite.custom_functions import custom_functions
from xlrisk.udfs.catalogue import FUNCTIONS

ODD_ARGUMENTS = [None, [[0.5]], [[-3.0]], [["oops"]], [[1.0, 2.0], [None, 4.0]]]


@pytest.fixture(autouse=True)
def fresh_start():
    yield
    sys.modules.pop("xlrisk_lite", None)


def run(text):
    names = {"__name__": "main"}
    exec(text, names)
    return names


def outcome(function, args):
    try:
        return function(*args)
    except ValueError as refusal:
        return str(refusal)


def codes_in(code):
    yield code
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from codes_in(constant)


def test_every_global_that_the_program_reads_is_defined():
    program = compile(run(main_py())["_source"](), "program", "exec")
    steps = (step for code in codes_in(program) for step in dis.get_instructions(code))
    read = {step.argval for step in steps if step.opname == "LOAD_GLOBAL"}
    assert len(read) > 500
    assert read - {*vars(sys.modules["xlrisk_lite"]), *vars(builtins)} == set()


@pytest.mark.slow
def test_the_program_answers_and_refuses_exactly_as_the_source_does():
    packed, source = run(main_py()), custom_functions("main")
    for name, function in FUNCTIONS.items():
        if function.example.expected is None:
            continue
        example = [a if a is None or isinstance(a, list) else [[a]] for a in function.example.args]
        example += [None] * (len(function.arguments) - len(example))
        varied = [
            [*example[:i], odd, *example[i + 1 :]]
            for i in range(len(example))
            for odd in ODD_ARGUMENTS
            if odd != example[i]
        ]
        for args in [example, *varied]:
            assert outcome(packed[name], args) == outcome(source[name], args), (name, args)


def test_it_survives_an_editor():
    text = main_py()
    assert text.isascii()
    assert "\t" not in text
    assert " \n" not in text
    start, package, end = text.rsplit('"""', 2)
    assert "_" not in package
    wrapped = "\n  ".join(package[i : i + 72] for i in range(0, len(package), 72))
    saved = '"""'.join([start, wrapped, end]).replace("\n", "\r\n").encode("utf-8-sig")
    assert FUNCTIONS.keys() <= run(saved).keys()


@pytest.mark.parametrize("damage", [lambda line: "", str.swapcase, lambda line: f"’{line[1:]}"])
def test_a_damaged_copy_says_so(damage):
    lines = main_py().splitlines()
    lines[len(lines) // 2] = damage(lines[len(lines) // 2])
    with pytest.raises(ImportError, match="paste the whole of it again"):
        run("\n".join(lines))


def test_running_it_again_keeps_the_package_unless_another_was_pasted():
    first = run(main_py())["XLRISK_WHY"]
    assert run(main_py())["XLRISK_WHY"] is first
    other = main_py().replace('PACKAGE = """\n', 'PACKAGE = """\n\n')
    assert run(other)["XLRISK_WHY"] is not first
