"""The chance of each loss, and the loss at each move of the market."""

from xlrisk.templates.books.option_book.inputs import METHODS, Data
from xlrisk.templates.books.option_book.results import MEASURES, QUADRATIC
from xlrisk.templates.kit import Axis, Book, Formula, Series, Sheet, chart, styles

LEVELS = (0.5, 0.75, 0.9, 0.95, 0.975, 0.99, 0.995, 0.9975, 0.999)
MOVES_EACH_WAY = 5


def add_sheet(book: Book) -> Sheet:
    summary = "How likely each loss is, and what a move of the whole market would cost."
    return book.sheet("Loss curve", "Loss curve", summary, [24, *[16] * 6])


def write(sheet: Sheet, data: Data) -> None:
    _loss_by_level(sheet, data)
    _limit(sheet)
    _loss_by_move(sheet)


def _loss_by_level(sheet: Sheet, data: Data) -> None:
    sheet.heading("The loss at each level", "The VaR by each method, then the delta-gamma ES.")
    header = ["Chance of a larger loss", *METHODS, "Delta-gamma ES"]
    table = sheet.frame(
        LEVELS, header, "Confidence level", name="loss_curve", label_fmt=styles.LEVEL
    )
    levels, chances, losses = table.labels, table[:, 0], table[:, 1:-1]
    sheet.fill(chances, lambda i, _: Formula(f"=1-{levels[i, 0].local}"), styles.LEVEL)
    for j, method in enumerate(METHODS):
        sheet.fill_array(losses[:, j], f"={data.risk('VaR', method, str(levels))}", styles.MONEY)
    sheet.fill_array(table[:, -1], f"={data.risk('ES', 'Delta-gamma', str(levels))}", styles.MONEY)
    series = [
        Series(method, losses[:, j], chances, "points" if method == "Full" else "curve")
        for j, method in enumerate(METHODS)
    ]
    chance = Axis("Chance of a larger loss", styles.PERCENT, {"log_base": 10, "crossing": "min"})
    chart(sheet, "Loss curve", series, Axis("Loss", styles.MONEY, {"crossing": "min"}), chance)


def _limit(sheet: Sheet) -> None:
    sheet.heading("Against the loss limit", "By the delta-gamma method. The limit is on Inputs.")
    sheet.value("Loss limit", "=loss_limit", styles.MONEY)
    call = f"=DELTA_GAMMA_PROB({QUADRATIC},loss_limit,law,,horizon)"
    sheet.value("Chance of losing more", call, styles.percent(3), "limit_chance")
    for measure in MEASURES:
        risk = f"DELTA_GAMMA_{measure.upper()}({QUADRATIC},confidence,law,,horizon)"
        sheet.value(f"Limit less the {measure}", f"=loss_limit-{risk}", styles.MONEY)


def _loss_by_move(sheet: Sheet) -> None:
    sheet.heading(
        "If every underlying moves together",
        "The loss at the horizon by the two expansions, which grow less accurate with the move.",
    )
    steps = range(-MOVES_EACH_WAY, MOVES_EACH_WAY + 1)
    moves = [Formula(f"=largest_move*{step / MOVES_EACH_WAY:g}") for step in steps]
    table = sheet.frame(moves, METHODS[:2], "Log return", name="profile", label_fmt=styles.PERCENT)

    def loss(i: int, j: int) -> Formula:
        move = table.labels[i, 0].local
        linear, curved = f"-theta*horizon-SUM(deltas)*{move}", f"-SUM(gammas)*{move}^2/2"
        return Formula(f"={linear}{curved if j else ''}")

    sheet.fill(table, loss, styles.MONEY)
    series = [Series(METHODS[j], table.labels, table[:, j], "curve") for j in range(table.columns)]
    axes = Axis("Log return", "0%"), Axis("Loss", styles.MONEY)
    room = table[:, -1].grown(up=1, down=4, right=4)[:, 1:]
    chart(sheet, "Loss against the market's move", series, *axes, room)
    sheet.row = room.row + room.rows
