"""Marceau's formulas for exponential, gamma and normal losses, beside xlrisk's general methods."""

from collections.abc import Callable, Sequence

from xlrisk.templates.kit import (
    Axis,
    Book,
    Formula,
    Ref,
    Series,
    Sheet,
    chart,
    published_table,
    rules,
    styles,
    within,
)

WIDTHS = [22, *[16] * 6]
AMOUNT = styles.decimals(4)
LINES = ["Line 1", "Line 2", "Line 3"]
CONTRIBUTIONS = ["VaR contribution", "ES contribution"]
CHARTED_LEVELS = (0.5, 0.75, 0.9, 0.95, 0.99, 0.995, 0.999, 0.9999)


def write_exponential(book: Book) -> None:
    summary = "Two independent exponential losses, against Marceau's formulas 17 and 19."
    sheet = book.sheet("Exponential", "Two exponential losses", summary, WIDTHS)
    sheet.heading("Inputs")
    level = sheet.input("Confidence level", "exp_confidence", 0.995, rules.CONFIDENCE, styles.LEVEL)
    sheet.row += 1
    table = sheet.frame(LINES[:2], ["Rate", "Shape", "Mean loss"], "Line")
    rates, shapes = book.define("exp_rates", table[:, 0]), table[:, 1]
    sheet.fill_inputs(rates, [[0.63], [0.2]], rules.POSITIVE)
    sheet.fill(shapes, [[1], [1]])
    sheet.fill(table[:, 2], lambda i, _: Formula(f"=1/{rates[i, 0].local}"), AMOUNT)

    def call(confidence: Ref | str, measure: str) -> str:
        return f'GAMMA_LOSS_CONTRIB({shapes},{rates},{confidence},"{measure}")'

    sheet.heading("The total")
    var = sheet.value("VaR", f"=SUM({call(level, 'VaR')})", AMOUNT, "exp_var")
    sheet.value("ES", f"=SUM({call(level, 'ES')})", AMOUNT)
    pair = [rates[i, 0].local for i in range(2)]
    tail, density = _sum_of_exponentials(pair[0], pair[1], var)
    note = "Formula 17 at the VaR above. It should equal the confidence level."
    sheet.value("Chance of less", f"=1-{tail}", styles.percent(6), "exp_chance", note)

    def formula(line: int, measure: int) -> str:
        at_var, beyond_var = _weighted_by_first(pair[line], pair[1 - line], var)
        return f"{beyond_var}/(1-{level})" if measure else f"{at_var}/{density}"

    live = _against_formulas(sheet, "exp_parts", "formula 19 and its integral", LINES[:2], formula)
    sheet.fill(
        live, lambda i, j: Formula(f"=INDEX({call(level, ('VaR', 'ES')[j])},{i + 1})"), AMOUNT
    )
    _shares_by_level(sheet, call)


def _sum_of_exponentials(a: str, b: str, s: Ref) -> tuple[str, str]:
    """The tail and the density at `s` of the sum, for the rates `a` and `b`."""
    first, second = f"EXP(-{a}*{s})", f"EXP(-{b}*{s})"
    return (
        f"IF({a}={b},{first}*(1+{a}*{s}),({a}*{second}-{b}*{first})/({a}-{b}))",
        f"IF({a}={b},{a}^2*{s}*{first},{a}*{b}*({second}-{first})/({a}-{b}))",
    )


def _weighted_by_first(a: str, b: str, s: Ref) -> tuple[str, str]:
    """E[X; S = s] and E[X; S > s] for the loss X of rate `a`."""
    first, second, gap = f"EXP(-{a}*{s})", f"EXP(-{b}*{s})", f"({a}-{b})"
    at = f"{a}*{b}*({second}-{first}*(1+{gap}*{s}))/{gap}^2"
    beyond = f"({a}*{second}-{b}*{first})/{gap}^2-{b}*{first}*({s}+1/{a})/{gap}"
    return (
        f"IF({a}={b},GAMMADIST({s},3,1/{a},FALSE)/{a},{at})",
        f"IF({a}={b},(1-GAMMADIST({s},3,1/{a},TRUE))/{a},{beyond})",
    )


def _shares_by_level(sheet: Sheet, call: Callable[[str, str], str]) -> None:
    sheet.heading(
        "VaR contributions by level",
        "Far in the tail, the line with the lower rate bears all the growth of the VaR.",
    )
    room = Ref(sheet.name, sheet.row, 3, 13, 4)
    table = sheet.frame(CHARTED_LEVELS, LINES[:2], "Confidence", label_fmt=styles.LEVEL)
    levels = table.labels
    sheet.fill(
        table, lambda i, j: Formula(f"=INDEX({call(levels[i, 0].local, 'VaR')},{j + 1})"), AMOUNT
    )
    series = [Series(line, levels, table[:, j], "column") for j, line in enumerate(LINES[:2])]
    chart(sheet, "VaR contributions", series, Axis("Confidence", styles.LEVEL), Axis(), room)
    sheet.row = room.row + room.rows


def write_gamma(book: Book) -> None:
    summary = (
        "Independent gamma losses of one rate, against Marceau's formula 21; then any rates, with "
        "a common shock."
    )
    sheet = book.sheet("Gamma", "Gamma losses", summary, WIDTHS)
    sheet.heading("Inputs")
    level = sheet.input(
        "Confidence level", "gamma_confidence", 0.995, rules.CONFIDENCE, styles.LEVEL
    )
    rate = sheet.input("Rate of every line", "gamma_rate", 0.1, rules.POSITIVE)
    sheet.row += 1
    table = sheet.frame(LINES, ["Shape", "Rate"], "Line")
    shapes, rates = book.define("gamma_shapes", table[:, 0]), table[:, 1]
    sheet.fill_inputs(shapes, [[2], [3.5], [0.7]], rules.POSITIVE)
    sheet.fill(rates, lambda *_: Formula(f"={rate}"))

    def formula(line: int, measure: int) -> str:
        shape, total = shapes[line, 0].local, f"SUM({shapes})"
        var = f"GAMMAINV({level},{total},1/{rate})"
        beyond = f"(1-GAMMADIST({var},{total}+1,1/{rate},TRUE))/(1-{level})"
        return f"{shape}/{rate}*{beyond}" if measure else f"{shape}/{total}*{var}"

    source = "formula 21: with one rate, the lines share the capital as they share the mean"
    live = _against_formulas(sheet, "gamma_parts", source, LINES, formula)
    calls = [f'GAMMA_LOSS_CONTRIB({shapes},{rates},{level},"{m}")' for m in ("VaR", "ES")]
    sheet.fill(live, lambda i, j: Formula(f"=INDEX({calls[j]},{i + 1})"), AMOUNT)

    sheet.heading(
        "Any rates, with a common shock",
        "The slides have no formula here. The shock adds its shape to that of every line (Mathai "
        "and Moschopoulos's model); at 0 the lines are independent.",
    )
    shock = sheet.input("Shape of the shock", "common_shape", 1.5, rules.at_least(0))
    sheet.row += 1
    own = sheet.frame(LINES, ["Own shape", "Rate"], "Line", name="shocked_lines")
    sheet.fill_inputs(own, [[2.33, 0.5], [0.6, 0.02], [4, 0.25]], rules.POSITIVE)
    sheet.row += 1
    call = f"=GAMMA_LOSS_TABLE({own[:, 0].grown(left=1)},{own[:, 1]},{level},{shock})"
    sheet.table(call, len(LINES) + 2, 7, styles.decimals(2), name="gamma_capital")


def write_normal(book: Book) -> None:
    summary = "Correlated normal losses, against Marceau's formulas, and what diversifying saves."
    sheet = book.sheet("Normal", "Normal losses", summary, WIDTHS)
    sheet.heading(
        "Inputs", "The correlations are those of Marceau's exercise. Fill one triangle only."
    )
    level = sheet.input(
        "Confidence level", "normal_confidence", 0.99, rules.CONFIDENCE, styles.LEVEL
    )
    sheet.row += 1
    table = sheet.frame(LINES, ["Mean loss", "SD", *LINES], "Line")
    means, sds = book.define("means", table[:, 0]), book.define("sds", table[:, 1])
    corr = book.define("correlations", table[:, 2:])
    sheet.fill_inputs(means, [[100], [200], [300]], rules.NUMBER)
    sheet.fill_inputs(sds, [[40], [30], [60]], rules.POSITIVE)
    for i, row in enumerate([[], [0.2], [0.3, 0.5]]):
        sheet.fill(corr[i, i:], [[1, *[None] * (corr.columns - i - 1)]])
        if row:
            sheet.fill_inputs(corr[i, :i], [row], rules.CORRELATION)

    sheet.heading("Covariance")
    cov = sheet.frame(LINES, LINES)
    sheet.fill_array(cov, f"=COV_FROM_CORR({sds},{corr})", styles.decimals(1))
    sheet.heading("Capital table", "The benefit vanishes when every correlation is 1.")
    call = f"=TCE_TABLE({means.grown(left=1)},{cov},{level})"
    capital = sheet.table(call, len(LINES) + 2, 7, styles.decimals(2), name="normal_capital")[
        1:-1, :
    ]

    def formula(line: int, measure: int) -> str:
        quantile = f"NORMSINV({level})"
        factor = f"NORMDIST({quantile},0,1,FALSE)/(1-{level})" if measure else quantile
        return f"{means[line, 0].local}+SUM({cov[line, :].local})/SQRT(SUM({cov}))*{factor}"

    source = "formulas: the mean, plus the covariance with the total over its SD times a factor"
    live = _against_formulas(sheet, "normal_parts", source, LINES, formula)
    sheet.fill(live, lambda i, j: Formula(f"={capital[i, 4 + j].local}"), AMOUNT)
    bars = {"Mean loss": 1, "ES contribution": 5, "ES alone": 3}
    series = [Series(name, capital[:, 0], capital[:, j], "column") for name, j in bars.items()]
    chart(sheet, "Each line's capital, alone and within the total", series, Axis(), Axis())


def _against_formulas(
    sheet: Sheet, name: str, source: str, lines: Sequence[str], formula: Callable[[int, int], str]
) -> Ref:
    """The cells for xlrisk's contributions. `formula` has the line, and 0 for VaR or 1 for ES."""
    table = published_table(
        sheet,
        "Contributions",
        f"The slides print no figures, so the Printed cells work out Marceau's {source}.",
        lines,
        CONTRIBUTIONS,
        [[Formula(f"={formula(i, j)}") for j in range(2)] for i in range(len(lines))],
        within(relative=1e-6),
        AMOUNT,
        corner="Line",
        side_by_side=True,
    )
    sheet.book.define(f"{name}_differing", table.differing)
    return sheet.book.define(name, table.live)
