"""Finding the header of an option book, and what each of its columns holds."""

from xlrisk.cells.layout.grid import Grid, Kind, quoted
from xlrisk.cells.text.vocabulary import plain_words
from xlrisk.errors import InputError

# Best first: beside a column "spot", one headed "price" is the option's own and is passed over.
_HEADINGS = {
    "underlying": "underlying underlier ticker symbol asset stock share sousjacent basiswert",
    "type": "type optiontype callput putcall cp kind instrumenttype instrument typ",
    "quantity": "quantity qty units quantite anzahl menge",
    "spot": "spot spotprice underlyingprice stockprice shareprice s price cours kurs",
    "strike": "strike strikeprice exerciseprice k prixdexercice basispreis",
    "expiry": "expiry timetoexpiry maturity timetomaturity toexpiry tomaturity expiration term t "
    "echeance maturite laufzeit",
    "vol": "vol volatility impliedvol impliedvolatility iv sigma volatilite volatilitat",
    "rate": "rate interestrate riskfreerate riskfree interest rf r taux zins",
    "dividend": "dividend dividends dividendyield divyield dividendrate div yield q dividende",
    "name": "name label position id trade tradeid nom",
}
_MEANINGS = {
    heading: (column, rank)
    for column, headings in _HEADINGS.items()
    for rank, heading in enumerate(headings.split())
}
_UNIT_WORDS = {
    "in",
    "year",
    "years",
    "yr",
    "yrs",
    "y",
    "annual",
    "pa",
    "continuous",
    "ans",
    "jahre",
}
# To pass over one of these would give a wrong number that looks right.
_SIZE_HEADINGS = {
    "multiplier",
    "contractsize",
    "lotsize",
    "side",
    "direction",
    "buysell",
    "longshort",
}
_SHORTER_TIMES = {"day", "days", "week", "weeks", "month", "months"}
_DEEPEST_HEADER = 50
_NEEDED = "underlying, type, quantity, spot, strike, expiry, vol and rate"


class Columns:
    """The rows under a book's header, and where each known column is. Others are passed over."""

    def __init__(self, grid: Grid) -> None:
        rows = range(min(grid.shape[0], _DEEPEST_HEADER))
        top = max(rows, key=lambda i: len(_known_columns(grid, i)))
        self._places = _known_columns(grid, top)
        if len(self._places) < 2:
            raise InputError(f"book: has no header; select it with a row that names {_NEEDED}")
        self._header, self.body = grid.take(slice(top, top + 1)), grid.take(slice(top + 1, None))
        for j in range(grid.shape[1]):
            self._check_heading(j)

    def __contains__(self, column: str) -> bool:
        return column in self._places

    def __getitem__(self, column: str) -> int:
        if column not in self._places:
            raise InputError(f'book: has no column "{column}"; its header must name {_NEEDED}')
        return self._places[column]

    def _check_heading(self, j: int) -> None:
        heading, place = self._header.text(0, j), self._header.place(0, j)
        key, words = _key(heading), plain_words(heading)
        if self._header.kinds[0, j] == Kind.ERROR:
            self._header.refuse(0, j)
        if key in _SIZE_HEADINGS:
            raise InputError(
                f"{place} is the heading {quoted(heading)}, a column that is not read; put it into "
                "the quantity, which counts shares and is negative if short, and leave it out"
            )
        if key in _MEANINGS:
            first = self._places[_MEANINGS[key][0]]
            if first != j and _key(self._header.text(0, first)) == key:
                raise InputError(f"{place} repeats the heading {quoted(heading)}; keep one")
        elif "expiry" not in self and not _SHORTER_TIMES.isdisjoint(words):
            raise InputError(
                f'{place} is the heading {quoted(heading)}; give a column "expiry" in years'
            )
        elif "dividend" not in self and key.startswith("divid"):
            raise InputError(
                f'{place} is the heading {quoted(heading)}; head it "dividend" if it holds the '
                "annual yield, else leave it out"
            )


def _known_columns(grid: Grid, row: int) -> dict[str, int]:
    keys = [_key(grid.text(row, j)) for j in range(grid.shape[1])]
    found = [(*_MEANINGS[key], j) for j, key in enumerate(keys) if key in _MEANINGS]
    return {column: j for column, _, j in sorted(found, reverse=True)}


def _key(heading: str) -> str:
    return "".join(word for word in plain_words(heading) if word not in _UNIT_WORDS)
