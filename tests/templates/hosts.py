"""The faults of some versions of Excel, put between the embedded engine and the functions."""

import dataclasses

from xlrisk.udfs.catalogue import FUNCTIONS

PLUMBING = ("XLRISK_PAD", "XLRISK_WHY", "XLRISK_VERSION")


def _replace(monkeypatch, name, call):
    monkeypatch.setitem(FUNCTIONS, name, dataclasses.replace(FUNCTIONS[name], call=call))


def send_zero_for_blank(monkeypatch):
    """Within a range: the engine gives a single empty cell just as it gives a skipped argument."""

    def zeroed(cells):
        if not isinstance(cells, list):
            return cells
        return [[0.0 if cell is None else cell for cell in row] for row in cells]

    for name, function in FUNCTIONS.items():
        _replace(monkeypatch, name, lambda *args, call=function.call: call(*map(zeroed, args)))


def refuse_in_text(monkeypatch):
    """Every function that computes gives the text of an error, and XLRISK_PAD hands that on."""
    pad = FUNCTIONS["XLRISK_PAD"].call

    def padded(rows, columns, result):
        if result in ("#VALUE!", [["#VALUE!"]]):
            return [["#VALUE!"] * int(columns)] * int(rows)
        return pad(rows, columns, result)

    _replace(monkeypatch, "XLRISK_PAD", padded)
    for name in FUNCTIONS.keys() - PLUMBING:
        _replace(monkeypatch, name, lambda *_: "#VALUE!")
