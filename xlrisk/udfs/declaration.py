"""How a worksheet function is declared. Every host and the reference are built from this."""

import enum
import functools
import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from xlrisk.cells.places import selections_at
from xlrisk.cells.results import NamedResult
from xlrisk.cells.values import REFUSED, Block, Cells, Result
from xlrisk.errors import InputError
from xlrisk.risk.types import Measure
from xlrisk.udfs import refusals
from xlrisk.udfs.arguments import ARGUMENT_HELP

Body = Callable[..., Result]


class Category(enum.Enum):
    """The groups of the function wizard and of the reference, in their order."""

    LINEAR = "Linear portfolios"
    QUADRATIC = "Quadratic portfolios"
    OPTIONS = "Option books"
    ALLOCATION = "Allocation"
    SCENARIOS = "Scenarios"
    CLAIMS = "Insurance losses"
    TABLES = "Reading tables"
    ESTIMATION = "Estimation"
    ABOUT = "About the add-in"


@dataclass(frozen=True)
class Argument:
    name: str
    help: str
    optional: bool


@dataclass(frozen=True)
class Example:
    """A small call, and its answer by a route that does not use xlrisk.

    An argument is a number, a text, a list of rows, or None where it is skipped. `expected` has
    the layout of the result; it is None only where the result is a text that varies. `source`
    says in a sentence how it was found. `rel` is relative to the largest expected number.
    """

    args: tuple[Cells, ...]
    expected: Result | None
    source: str
    rel: float = 1e-9


@dataclass(frozen=True)
class Function:
    """`help` fits the function wizard; `details` goes on in the reference."""

    name: str
    category: Category
    help: str
    details: str
    arguments: tuple[Argument, ...]
    example: Example
    call: Body

    @property
    def refused_args(self) -> tuple[Cells, ...] | None:
        """A call that is refused for its first argument, or None if nothing can be refused."""
        if not self.arguments or self.arguments[0].optional:
            return None
        return ("oops", *self.example.args[1:])

    def answer(
        self, args: list[Cells], addresses: Sequence[str | None] = ()
    ) -> tuple[Result, str | None]:
        """What a host puts in the cell, and the cause if that is a refusal.

        `addresses` has the first cell of each argument that is a range, as "Prices!A9", so that a
        message can name the cell to fix.
        """
        known = {a.name: at for a, at in zip(self.arguments, addresses, strict=False) if at}
        try:
            with selections_at(known):
                return self.call(*args), None
        except InputError as refusal:
            return REFUSED, refusals.describe(self.name, refusal)


DECLARED: dict[str, Function] = {}


def udf(category: Category, example: Example, **argument_help: str) -> Callable[[Body], Body]:
    """Declare the decorated function under its own name.

    Its docstring's first paragraph is its help, and the rest its details. Optional arguments
    default to None. Their help comes from ARGUMENT_HELP unless given here.
    """

    def declare(body: Body) -> Body:
        text = inspect.getdoc(body) or ""
        return _declare(body.__name__, body, text, category, example, argument_help)

    return declare


def twin_udfs(
    category: Category, var: Example, es: Example, **argument_help: str
) -> Callable[[Body], Body]:
    """Declare NAME_VAR and NAME_ES from a function NAME whose first argument is the measure.

    `{measure}` in its docstring stands for the measure's name.
    """
    twins: tuple[tuple[Measure, str, Example], ...] = (
        ("VaR", "Value at risk", var),
        ("ES", "Expected shortfall", es),
    )

    def declare(body: Body) -> Body:
        for measure, title, example in twins:
            name = f"{body.__name__}_{measure.upper()}"
            text = (inspect.getdoc(body) or "").replace("{measure}", title)
            _declare(name, functools.partial(body, measure), text, category, example, argument_help)
        return body

    return declare


def udf_and_table(
    category: Category, example: Example, names: Block, **argument_help: str
) -> Callable[[Callable[..., NamedResult]], Callable[..., NamedResult]]:
    """Declare NAME_TABLE and NAME from a function NAME that returns a NamedResult.

    `names` has the example's header, and then its first column.
    """
    header, labels = names
    assert isinstance(example.expected, list)
    rows = [[label, *row] for label, row in zip(labels, example.expected, strict=True)]

    def declare(body: Callable[..., NamedResult]) -> Callable[..., NamedResult]:
        name = body.__name__
        summary, _, details = (inspect.getdoc(body) or "").partition("\n\n")
        named = f"{summary} Names come with it, so that the next function matches by name."
        bare = f"{summary} Numbers only: {name}_TABLE keeps the names, and is safer in a chain."
        twins = (
            (f"{name}_TABLE", NamedResult.table, f"{named}\n\n{details}", [header, *rows]),
            (name, NamedResult.bare, bare, example.expected),
        )
        for twin, layout, text, expected in twins:
            shown = replace(example, expected=expected)
            _declare(twin, _laid_out(body, layout), text.strip(), category, shown, argument_help)
        return body

    return declare


def _laid_out(body: Callable[..., NamedResult], layout: Callable[[NamedResult], Block]) -> Body:
    @functools.wraps(body)
    def call(*args: Cells, **kwargs: Cells) -> Block:
        return layout(body(*args, **kwargs))

    return call


def _declare(
    name: str,
    body: Body,
    text: str,
    category: Category,
    example: Example,
    argument_help: Mapping[str, str],
) -> Body:
    parameters = inspect.signature(body).parameters.values()
    arguments = tuple(
        Argument(p.name, argument_help.get(p.name) or ARGUMENT_HELP[p.name], p.default is None)
        for p in parameters
    )
    call = _guarded(name, body)
    call.__name__ = call.__qualname__ = name
    call.__module__ = "xlrisk.udfs"
    call.__doc__ = text
    # Without annotations: xlwings would take them for converters.
    bare = [p.replace(annotation=p.empty) for p in parameters]
    call.__signature__ = inspect.Signature(bare)  # type: ignore[attr-defined]
    summary, _, details = text.partition("\n\n")
    summary = " ".join(summary.split())
    DECLARED[name] = Function(name, category, summary, details, arguments, example, call)
    return call


def _guarded(name: str, body: Body) -> Body:
    def call(*args, **kwargs):  # type: ignore[no-untyped-def]  # noqa: ANN002, ANN003, ANN202
        try:
            try:
                # Overflow on the way is harmless or ends in a result that cells.results refuses.
                with np.errstate(all="ignore"):
                    return body(*args, **kwargs)
            except (ArithmeticError, np.linalg.LinAlgError) as error:
                raise InputError(
                    "the inputs are too extreme to compute with; check their units"
                ) from error
            except MemoryError as error:
                raise InputError("there is not enough memory; select fewer cells") from error
        except InputError as refusal:
            refusals.record(name, refusal)
            raise

    return call
