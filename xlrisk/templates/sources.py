"""The data and the published figures that the books show, and the credit for each."""

import csv
import datetime
import functools
import json
from importlib import resources
from typing import Any

from xlrisk.templates.kit import Content

SADEFO_KAMDEM = (
    "J. Sadefo Kamdem, Méthodes analytiques pour le risque des portefeuilles financiers, PhD "
    "thesis, Université de Reims, 2004. Its tables are numbered anew in each part: I.1.3 is Table "
    "1.3 of part I."
)
ERMILOV = (
    "A. Ermilov, Moyenne conditionnelle tronquée pour un portefeuille de risques corrélés, MSc "
    "thesis, Université de Montréal, 2005."
)
MARCEAU = (
    "É. Marceau, Act-3000 Théorie du risque, slides on Euler's allocation, Université Laval, 2018."
)
JACTAT = (
    "M. Jactat, Comparaison des différentes méthodes de calcul des contributions à la VaR, 2024."
)
INDEX_PRICES = (
    "Prices: daily closes of the DAX, SMI, CAC and FTSE, 1991 to 1998, provided by Erste Bank AG, "
    "Vienna. From the EuStockMarkets data of R's datasets package, under the GPL-2 or GPL-3."
)
DANISH_LOSSES = (
    "Losses: Danish fire claims by cover, 1980 to 1990, collected by "
    "Copenhagen Reinsurance. From the danishmulti data of R's fitdistrplus package, under the GPL, "
    "version 2 or later."
)

_SERIAL_ZERO = datetime.date(1899, 12, 30)


def serial(day: str) -> int:
    """An ISO date as a spreadsheet holds it."""
    return (datetime.date.fromisoformat(day) - _SERIAL_ZERO).days


def index_prices() -> list[list[Content]]:
    """A header, then a row a day: its running number and four closes."""
    header, *rows = csv.reader(_lines("eustockmarkets.csv"))
    body: list[list[Content]] = [[*map(float, row)] for row in rows]
    return [[*header], *body]


def danish_losses() -> list[list[Content]]:
    """A header, then a row a fire: its date as a serial number, three covers and their total.

    The amounts are millions of kroner.
    """
    header, *rows = csv.reader(_lines("danishmulti.csv"))
    body: list[list[Content]] = [[serial(day), *map(float, losses)] for day, *losses in rows]
    return [[*header], *body]


def printed_inputs(key: str) -> dict[str, Any]:
    """The inputs that a work prints, by their key in inputs.json."""
    return json.loads("".join(_lines("inputs.json")))[key]


def printed_table(source: str, table: str) -> dict[str, dict[str, float]]:
    """A table's printed values by row, then by column, in the order of published.csv."""
    rows: dict[str, dict[str, float]] = {}
    for cell in _published_cells():
        if (cell["source"], cell["table"]) == (source, table):
            rows.setdefault(cell["row"], {})[cell["column"]] = float(cell["printed"])
    return rows


@functools.cache
def _published_cells() -> tuple[dict[str, str], ...]:
    return tuple(csv.DictReader(_lines("published.csv")))


def _lines(name: str) -> list[str]:
    file = resources.files("xlrisk.templates") / "data" / name
    return file.read_text(encoding="utf-8").splitlines()
