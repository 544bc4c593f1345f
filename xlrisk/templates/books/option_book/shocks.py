"""The book's P&L on a grid of instant shocks to prices and implied vols."""

from xlrisk.templates.books.option_book.moves import Market
from xlrisk.templates.books.option_book.statement import Positions
from xlrisk.templates.kit import Axis, Formula, JobBook, Ref, Series, Sheet, chart, styles

# As shares of the largest shocks.
_PRICE_STEPS = (-1, -0.75, -0.5, -0.25, -0.125, 0, 0.125, 0.25, 0.5, 0.75, 1)
_VOL_STEPS = (-1, -0.5, 0, 0.5, 1)
_SIGNED = "+0.0%;-0.0%;0.0%"


def add_sheet(book: JobBook) -> Sheet:
    purpose = (
        "The book's P&L if every price and every implied vol moves at once. Negative is a loss."
    )
    widths = [18, *[styles.AMOUNT_WIDTH] * len(_VOL_STEPS)]
    return book.sheet("Shocks", "Shocks to prices and vols", purpose, widths, printed=True)


def write(sheet: Sheet, workings: Sheet, positions: Positions, market: Market) -> Ref:
    """Returns the grid, with a row a shock to prices and a column a shock to vols."""
    sheet.heading(
        "Prices down the side, implied vols across the top",
        "Each option is repriced, and no time passes. A vol shock of +5% takes a vol of 25% to "
        "30%; no vol falls below 0. Positions that offset each other here may not do so when the "
        "underlyings move apart.",
    )
    grid = sheet.frame(
        [Formula(f"={step}*price_shock") for step in _PRICE_STEPS],
        [Formula(f"={step}*vol_shock") for step in _VOL_STEPS],
        "Price shock",
        name="shock_grid",
        label_fmt=_SIGNED,
        header_fmt='"vol "+0.0%;"vol "-0.0%;"vol unchanged"',
    )
    workings.heading("The price shocks as log returns")
    labels = [f"Shock {i + 1}" for i in range(grid.rows)]
    moves = market.scenarios(workings, "shock_moves", labels)
    workings.fill_array(moves, f"=LN(1+{grid.labels})*COLUMN({moves[0, :]})^0", styles.percent(2))
    workings.heading("The P&L of each shock, with a column for each shock to vols")
    totals = workings.frame(["(header row, not used)", *labels], grid.columns)
    for j in range(grid.columns):
        total = positions.total_pnl("shock_moves", grid.header[0, j], "0")
        workings.fill_array(totals[:, j], f"={total}", styles.AMOUNT)
    sheet.fill(grid, lambda i, j: Formula(f"={totals[i + 1, j]}"), styles.AMOUNT)
    is_worst = f"=AND({grid[0, 0].local}<0,{grid[0, 0].local}=MIN({grid.address}))"
    sheet.highlight(grid, is_worst, styles.RESULT | {"bold": True})

    columns = {"Vols lowest": 0, "Vols unchanged": grid.columns // 2, "Vols highest": -1}
    series = [
        Series(name, grid.labels, grid[:, j], "curve", colour=colour, dashed=bool(colour))
        for (name, j), colour in zip(columns.items(), (2, 0, 1), strict=True)
    ]
    axes = Axis("Price shock", "0%"), Axis("P&L", styles.AMOUNT)
    chart(sheet, "P&L against the price shock", series, *axes)
    return grid
