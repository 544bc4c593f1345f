"""What each row of an option book holds: a call, a put or a share, and how many."""

import numpy as np

from xlrisk.cells.arguments.option_book.columns import Columns
from xlrisk.cells.layout.grid import Kind, Mask, quoted
from xlrisk.cells.text.book_headings import Type, side_in, type_in
from xlrisk.errors import InputError
from xlrisk.risk.types import Floats

_TYPES = '"call", "put" or "stock"'


def read_types(columns: Columns) -> np.ndarray:
    """1 for a call, -1 for a put and 0 for a share, from an asset class and a Put/Call too."""
    body, candidates = columns.body, columns.candidates("type")
    said = {j: columns.meanings(j, type_in) for j in candidates}
    # Under "Side", S is for sell; under "Type" there may be an account's type.
    sided = [j for j in columns.candidates("side") if j in said and not (abs(said[j]) == 1).any()]
    typed = [j for j in candidates if j not in sided and (said[j] < Type.UNKNOWN).any()]
    first = columns.use("type", typed or candidates)
    typed = typed or [first]
    columns.terms |= dict.fromkeys(typed, "type")
    words = np.array([said[j] for j in typed])
    calls, puts = ((words == side).any(axis=0) for side in (Type.CALL, Type.PUT))
    leading = (words != Type.BLANK).argmax(axis=0)
    stock = words[leading, np.arange(words.shape[1])] == Type.STOCK
    # An option on a share may have the asset class Equity, and then it has a strike.
    for j in columns.candidates("strike")[:1] if (calls | puts).any() else ():
        is_class = ~(abs(words) == 1).any(axis=1)
        stock &= ~(is_class[leading] & (body.numbers[:, j] > 0))
    for i in np.flatnonzero(calls & puts)[:1]:
        j = typed[int((words[:, i] == Type.PUT).argmax())]
        raise InputError(f"{body.place(i, j)} says put, but its row also says call; correct one")
    for i in np.flatnonzero(~(calls | puts | stock))[:1]:
        _refuse_type(columns, i, typed, words[:, i])
    for k, i in np.argwhere(words == Type.OTHER)[:1]:
        columns.doubt(
            typed[k],
            f"{quoted(body.text(i, typed[k]))} is valued as a share or a plain option on one",
        )
    return calls.astype(int) - puts


def read_quantities(columns: Columns, is_option: Mask) -> Floats:
    """In shares, and negative if short."""
    choices = [j for j in columns.candidates("quantity") if not _is_other_term(columns, j)]
    j = columns.use("quantity", choices)
    quantities = columns.numbers(j)
    return _signed(columns, quantities) * _multipliers(columns, choices, is_option)


def _refuse_type(columns: Columns, i: int, typed: list[int], words: np.ndarray) -> None:
    body = columns.body
    for wanted in (Type.OTHER, Type.UNKNOWN, Type.BLANK, Type.OPTION):
        for j in (j for j, word in zip(typed, words, strict=True) if word == wanted):
            if body.kinds[i, j] in (Kind.ERROR, Kind.UNUSABLE):
                body.refuse(i, j)
            text = quoted(body.text(i, j))
            cause = "blank" if body.kinds[i, j] == Kind.BLANK else f"the unknown type {text}"
            cause = f"{text}, but call or put is not said" if wanted == Type.OPTION else cause
            raise InputError(f"{body.place(i, j)} is {cause}; give {_TYPES}, or leave the row out")


def _is_other_term(columns: Columns, j: int) -> bool:
    """Whether "Position" or "Contract" heads names, sides or running numbers."""
    if columns.headings[j].key not in ("position", "pos", "contract", "holding"):
        return False
    numbers = columns.body.numbers[:, j]
    counts = len(numbers) > 1 and np.array_equal(numbers, np.arange(len(numbers)) + 1)
    return counts or not columns.is_numeric(j)


def _signed(columns: Columns, quantities: Floats) -> Floats:
    """A side gives the sign. If the quantities have their own, the two must agree."""
    body = columns.body
    signed = np.zeros(len(quantities), dtype=bool)
    for j, sides in _side_columns(columns, unsigned=not (quantities < 0).any()):
        columns.terms.setdefault(j, "side")
        if (quantities[sides != 0] >= 0).all():
            if (sides < 0).any() and (quantities[sides == 0] > 0).any():
                columns.doubt(j, "a position with no side is taken as long")
            quantities = np.where(~signed & (sides < 0), -quantities, quantities)
        signed |= sides != 0
        for i in np.flatnonzero(sides * quantities < 0)[:1]:
            raise InputError(
                f"{body.place(i, j)} says {quoted(body.text(i, j))} of a quantity of "
                f"{quantities[i]:.10g}, in a book whose short quantities are negative; make the "
                "signs agree with the sides, or give one column of sides and no signs"
            )
    return quantities


def _side_columns(columns: Columns, unsigned: bool) -> list[tuple[int, np.ndarray]]:
    body, found = columns.body, []
    for j in dict.fromkeys(columns.candidates("side") + columns.candidates("type")):
        key = columns.headings[j].key
        plain = key in ("side", "direction", "buysell", "longshort", "bs", "ls")
        if columns.terms.get(j) == "quantity" or (columns.is_numeric(j) and not plain):
            continue
        # Under "Type", S is a share.
        sides = columns.meanings(j, _side_of_type if columns.terms.get(j) == "type" else side_in)
        unknown = (
            (columns.meanings(j, type_in) != Type.BLANK) & (sides == 0) & (j not in columns.terms)
        )
        if sides.any() and not unknown.any():
            found.append((j, sides))
        # Under "Action" there may also be things to do, such as "Hold" and "Sell".
        elif plain or (
            unsigned and 0 < unknown.sum() < np.count_nonzero(sides) and key != "position"
        ):
            for i in np.flatnonzero(unknown)[:1]:
                raise InputError(
                    f"{body.place(i, j)} is the unknown side {quoted(body.text(i, j))}; give "
                    '"buy", "sell", "long" or "short"'
                )
        elif (sides < 0).any() and key not in ("position", "type"):
            columns.doubt(j, "it is not read, as only some of its cells are a side (buy or sell)")
    return found


def _side_of_type(text: str) -> int:
    return side_in(text) if len(text) > 2 else 0


def _multipliers(columns: Columns, counts: list[int], is_option: Mask) -> Floats | float:
    """`counts` are the columns that may hold the quantity, of which the first is read."""
    body, j = columns.body, counts[0]
    contracts = [k for k in counts if columns.headings[k].counts_contracts]
    held, *lots = (np.abs(body.numbers[is_option, k]) for k in (j, *contracts))
    if not columns.candidates("multiplier"):
        if held.any() and any(np.array_equal(held, lot) for lot in lots):
            raise InputError(
                f"{columns.header.place(0, contracts[0])} is the heading "
                f"{quoted(columns.texts[contracts[0]])}, but the book has no multiplier; add a "
                'column "Multiplier" with the shares in a contract, such as 100'
            )
        if held.any() and any(np.allclose(held, 100 * lot) for lot in lots):
            columns.explained.update(contracts)
        return 1.0
    k = columns.use("multiplier")
    sizes = body.numbers[:, k]
    in_shares = (
        any(np.allclose(held, lot * sizes[is_option]) for lot in lots) and j not in contracts
    )
    if (in_shares and held.any()) or columns.headings[j].key == "shares":
        del columns.terms[k]
        if not in_shares:
            columns.doubt(k, "it is not applied, as the quantity is headed as a number of shares")
        columns.explained |= {k, *contracts}
        return 1.0
    # A share's multiplier is often left out, or 0.
    given = is_option | (sizes > 0) | (sizes < 0) | (body.kinds[:, k] == Kind.ERROR)
    sizes = np.where(given, columns.numbers(k, given), 1.0)
    columns.require(k, sizes > 0, "give the number of shares in a contract, such as 100")
    if (sizes[~is_option] != 1).any():
        columns.doubt(k, "a share's quantity is multiplied by it too; give 1 if it counts shares")
    return sizes
