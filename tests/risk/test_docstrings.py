"""The library's examples run, and every public name has one."""

import doctest
import importlib
import pkgutil

import pytest

import xlrisk.risk
from tests.risk.public import public_names

MODULES = [each.name for each in pkgutil.walk_packages(xlrisk.risk.__path__, "xlrisk.risk.")]


def test_every_example_gives_what_it_shows():
    results = {
        name: doctest.testmod(importlib.import_module(name)) for name in ("xlrisk.risk", *MODULES)
    }
    assert results["xlrisk.risk.linear"].attempted
    assert [name for name, result in results.items() if result.failed] == []


@pytest.mark.parametrize(("name", "member"), public_names().items(), ids=public_names())
def test_a_public_name_has_an_example(name, member):
    examples = doctest.DocTestParser().get_examples(member.__doc__ or "")
    assert any(example.want for example in examples), f"{name} shows no result"
