"""A distribution that is a name and a few numbers, such as gamma(2, 0.1)."""

import contextlib
import dataclasses
import math
from collections.abc import Callable, Iterator
from typing import Any, ClassVar

from xlrisk.errors import InputError
from xlrisk.risk.checks import checked_number

# Each set of parameters that states a distribution, with what builds it from them in that order.
Forms = dict[tuple[str, ...], Callable[..., Any]]


@dataclasses.dataclass(frozen=True)
class Parametric:
    """A subclass's fields are its parameters, which are positive unless it says otherwise.

    Its refusals name no argument, so that a caller can put the place before them.
    """

    name: ClassVar[str]
    aliases: ClassVar[tuple[str, ...]] = ()
    # Other words for its parameters, such as {"alpha": "shape"}.
    synonyms: ClassVar[dict[str, str]] = {}
    of_any_sign: ClassVar[tuple[str, ...]] = ()
    may_be_zero: ClassVar[tuple[str, ...]] = ()

    def __post_init__(self) -> None:
        for parameter in self.parameter_names():
            value = self.checked(parameter, getattr(self, parameter))
            object.__setattr__(self, parameter, value)

    @classmethod
    def checked(cls, parameter: str, value: float) -> float:
        value = checked_number(f"the {parameter} of {cls.name}", value)
        zero_will_do = parameter in cls.may_be_zero
        if value > 0 or parameter in cls.of_any_sign or (value == 0 and zero_will_do):
            return value
        wanted = "0 or more" if zero_will_do else "a positive number"
        raise InputError(f"the {parameter} of {cls.name} is {value:g}; give {wanted}")

    @classmethod
    def parameter_names(cls) -> tuple[str, ...]:
        return tuple(field.name for field in dataclasses.fields(cls))

    @classmethod
    def forms(cls) -> Forms:
        """The ways to state it. The first is the one meant by numbers without names."""
        return {cls.parameter_names(): cls}

    @classmethod
    def check_parameter_count(cls, count: int) -> None:
        if count not in map(len, cls.forms()):
            raise InputError(
                f"{cls.name} takes {', '.join(cls.parameter_names())}, in that order, but has "
                f"{count} number(s)"
            )

    @classmethod
    def from_named(cls, values: dict[str, float]) -> Any:
        """From the parameters of one of its forms, in any order."""
        form, build = next(item for item in cls.forms().items() if set(item[0]) == set(values))
        return build(*(values[name] for name in form))

    @classmethod
    def moment_forms(cls, build: Callable[[float, float], Any]) -> Forms:
        """The forms by a mean and a spread, given what builds it from its mean and sd."""

        def form(spread: str, to_sd: Callable[[float, float], float]) -> Callable[..., Any]:
            def from_moments(mean: float, value: float) -> Any:
                mean = cls.checked("mean", mean)
                return build(mean, cls.checked("sd", to_sd(mean, cls.checked(spread, value))))

            return from_moments

        return {
            ("mean", "sd"): form("sd", lambda _, sd: sd),
            ("mean", "cv"): form("cv", lambda mean, cv: abs(mean) * cv),
            ("mean", "variance"): form("variance", lambda _, variance: math.sqrt(variance)),
        }

    @property
    def parameters(self) -> tuple[float, ...]:
        return tuple(getattr(self, parameter) for parameter in self.parameter_names())

    def __str__(self) -> str:
        """The text that reads back as the very same distribution."""
        numbers = (repr(value + 0.0).removesuffix(".0") for value in self.parameters)
        return f"{self.name}({', '.join(numbers)})"


@contextlib.contextmanager
def refusals_at(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as refusal:
        raise InputError(f"{place}: {refusal}") from None
