"""The ways to a VaR and an ES, in the order of every table that has a row for each."""

from typing import NamedTuple

ONE_REGIME = (
    "Under a mixture, one regime lasts the whole horizon: it is not drawn anew each day. A regime "
    "with a chance of 1% has that chance over ten days too, and then holds for all ten."
)
FILTERED = 'FILTERED_RETURNS_TABLE(held_window,"ewma",decay)'
_MODEL = '" on the EWMA covariance"'


class Method(NamedTuple):
    """`call` lacks its "=", and has {} for VAR or ES. `basis` is a formula that describes it."""

    call: str
    basis: str


def _historical(pnl: str, basis: str) -> Method:
    call = f'SCENARIO_{{}}({pnl},"pnl",confidence)*SQRT(horizon)'
    return Method(call, f'"the latest "&FIXED(window_count,0)&" days, {basis}"')


def _model(stem: str, parameters: str, basis: str) -> Method:
    call = f"{stem}_{{}}(holdings,cov,confidence,{parameters},,horizon)"
    return Method(call, f"{basis}&{_MODEL}")


HISTORICAL = {
    "Historical": _historical("window_pnl", "as they were"),
    "Filtered historical": _historical("filtered_pnl", "rescaled to today's volatility"),
}
MODELS = {
    "Normal": _model("DELTA_NORMAL", "", '"a normal distribution"'),
    "Student": _model("DELTA_STUDENT", "student_dof,", '"a Student with "&student_dof&" dof"'),
    "GED": _model("DELTA_GED", "ged_alpha,", '"a GED of shape "&ged_alpha'),
    "Generalised Student": _model(
        "DELTA_GSTUDENT",
        "gstudent_dof,gstudent_power,",
        '"a generalised Student ("&gstudent_dof&", "&gstudent_power&")"',
    ),
    "Mixture": _model("MIXTURE", "regimes,", '"the mixture of Inputs"'),
}
METHODS = HISTORICAL | MODELS
IS_HISTORICAL = f"method_number<={len(HISTORICAL)}"
