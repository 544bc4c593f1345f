"""What an input cell may hold. A rule guards typing, and is checked again in case of a paste."""

from dataclasses import dataclass, replace
from typing import Any

from xlrisk.templates.kit.refs import literal


@dataclass(frozen=True)
class Rule:
    """`wanted` ends the sentence "Give ..."; `condition` is a formula with `{cell}` in it."""

    wanted: str
    condition: str
    choices: tuple[float | str, ...] = ()
    strict: bool = True

    def holds(self, cell: str) -> str:
        return self.condition.replace("{cell}", cell)

    def validation(self, first_cell: str) -> dict[str, Any]:
        """The options of XlsxWriter's `data_validation`."""
        messages = {"error_message": f"Give {self.wanted}.", "show_error": self.strict}
        if self.choices:
            return {"validate": "list", "source": list(self.choices), **messages}
        # A space stands for an empty cell, in a program that would hand that over as 0.
        allowed = f'=IF({first_cell}=" ",TRUE,{self.holds(first_cell)})'
        return {"validate": "custom", "value": allowed, **messages}


def _numeric(wanted: str, test: str) -> Rule:
    return Rule(wanted, f"IF(ISNUMBER({{cell}}),{test},FALSE)")


def above(low: float) -> Rule:
    return _numeric(f"a number above {low:g}", f"{{cell}}>{low}")


def at_least(low: float) -> Rule:
    return _numeric(f"a number of {low:g} or more", f"{{cell}}>={low}")


def at_most(high: float) -> Rule:
    return _numeric(f"a number of {high:g} or less", f"{{cell}}<={high}")


def between(low: float, high: float) -> Rule:
    return _numeric(f"a number from {low:g} to {high:g}", f"AND({{cell}}>={low},{{cell}}<={high})")


def whole(low: int, high: int) -> Rule:
    test = f"AND({{cell}}=INT({{cell}}),{{cell}}>={low},{{cell}}<={high})"
    return _numeric(f"a whole number from {low:,} to {high:,}", test)


def choice(*choices: float | str) -> Rule:
    """A drop-down list, and nothing else."""
    tests = (f"{{cell}}={literal(c) if isinstance(c, str) else c}" for c in choices)
    wanted = "one of " + ", ".join(map(str, choices))
    return Rule(wanted, f"OR({','.join(tests)})", choices)


def suggestion(wanted: str, *choices: str) -> Rule:
    """A drop-down list that accepts other text too, for the function that reads it to judge."""
    return Rule(wanted, "ISTEXT({cell})", choices, strict=False)


def optional(rule: Rule) -> Rule:
    """The same, for a cell that may be left empty."""
    condition = f'IF({{cell}}="",TRUE,{rule.condition})'
    return replace(rule, wanted=f"{rule.wanted}, or nothing", condition=condition)


NUMBER = Rule("a number", "ISNUMBER({cell})")
NAME = Rule("a name", "ISTEXT({cell})")
DATE = _numeric("a date", "AND({cell}>=1,{cell}<100000)")
POSITIVE = above(0)
CONFIDENCE = _numeric("a level from 50% to below 100%", "AND({cell}>=0.5,{cell}<1)")
CORRELATION = between(-1, 1)
SEED = whole(0, 1_000_000_000)
MEASURE = choice("ES", "VaR", "SD")
LAW = suggestion(
    "a distribution such as student(5)",
    "normal",
    "student(4)",
    "student(10)",
    "ged(1.3)",
    "laplace",
)
