"""Packing keeps the meaning of code that is written to trip it."""

import textwrap

import pytest

from xlrisk.hosts.lite.packing import program

OTHER = """
    import math
    size = 10
    kinds = []
    def scaled(value, factor=2): return value * factor * size
    def grow():
        global size
        size += 1
    def listed(function):
        kinds.append(function())
    def never_called(): return "left out"
"""
# Each gives `result`, which is worked out by hand.
PROGRAMS = {
    "same name in two modules": (
        "from kit.other import scaled\nsize = 3\nresult = scaled(size), scaled(value=1, factor=5)",
        (60, 50),
    ),
    "a module's changing variable": (
        "from kit import other\nother.grow()\nresult = other.size, other.math.floor(2.5)",
        (11, 2),
    ),
    "a parameter hides a module, a name and a built-in": (
        """
        from kit import other
        size = 1
        def f(other, max, size=size): return other.real + max + size
        result = f(2, 3), max(other.size, 4)
        """,
        (6, 10),
    ),
    "closures and comprehensions": (
        """
        items = [1, 2]
        def f(a):
            total = 0
            def add(step):
                nonlocal total
                total += step * a
            squares = [last := items * items for items in items]
            [add(square) for square in squares]
            return total, last, items, (lambda a, b=a: a - b)(1)
        result = f(3)
        """,
        (15, 4, [1, 2], -2),
    ),
    "attributes and names that are spelt alike": (
        """
        from dataclasses import astuple, dataclass
        from typing import ClassVar
        size, width = 1, 2
        def area(): return 7
        @dataclass
        class Box:
            width: int
            kind: ClassVar[str] = "box"
            size: int = size + width
            doubled = size * 2
            def area(self, start=size): return area() + size + start
        result = astuple(Box(5)), Box.doubled, Box(width=5).area()
        """,
        ((5, 3), 6, 11),
    ),
    "keywords from text": (
        """
        def f(alpha, beta, gamma): return alpha - beta - gamma
        result = f(**dict(zip("beta alpha".split(), (1, 5))), **{"gamma": 2})
        """,
        2,
    ),
    "patterns, handlers and local imports": (
        """
        first = error = 0
        def f(thing):
            from math import sqrt
            try:
                1 / 0
            except ZeroDivisionError as error:
                name = type(error).__name__
            match thing:
                case [first, *rest, {"k": value, **others}]:
                    return f"{name} {sqrt(first):{value}} {rest} {others}"
        result = f([4, 5, {"k": ".1f", "m": 1}]), first, error
        """,
        ("ZeroDivisionError 2.0 [5] {'m': 1}", 0, 0),
    ),
    "modules that are found, and functions that list themselves": (
        """
        import importlib, pkgutil, kit
        from kit.other import kinds
        for found in pkgutil.iter_modules(kit.__path__):
            importlib.import_module(f"kit.{found.name}")
        result = kinds
        """,
        ["found"],
    ),
}


@pytest.fixture
def pack(tmp_path):
    def packed(source):
        files = {
            "__init__": "",
            "entry": source,
            "other": OTHER,
            "found": "from kit.other import listed\n@listed\ndef kind(): return 'found'",
        }
        (tmp_path / "kit").mkdir()
        for name, text in files.items():
            (tmp_path / "kit" / f"{name}.py").write_text(textwrap.dedent(text))
        return program(tmp_path / "kit", "kit.entry", "result")

    return packed


@pytest.mark.parametrize("case", PROGRAMS)
def test_the_result_is_unchanged(pack, case):
    source, expected = PROGRAMS[case]
    names = {}
    exec(compile(pack(source), case, "exec", dont_inherit=True), names)
    assert names["result"] == expected


def test_only_the_help_of_a_worksheet_function_is_kept(pack):
    packed = pack('''
        """left out"""
        from kit.other import scaled
        NOTE = "left out"
        def helper(amount: "left out") -> "left out":
            """left out"""
        def result(): return PRICE, helper, scaled, Example(NOTE)
        def PRICE(amount):
            """The
            help.

            left out
            """
    ''')
    assert "left out" not in packed
    assert "helper" not in packed
    assert 'def PRICE(amount):\n    """The help."""' in packed


@pytest.mark.parametrize(
    "source",
    [
        "from kit import other\nresult = vars(other)",
        "def result():\n    from kit.other import size",
        "from kit.other import size\nsize = 2\nresult = size",
    ],
)
def test_what_needs_real_modules_is_rejected(pack, source):
    with pytest.raises(SyntaxError):
        pack(source)
