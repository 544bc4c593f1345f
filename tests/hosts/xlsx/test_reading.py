"""Files that are no workbook are refused in one line, and unusual workbooks are read."""

import io
import random
import re
import subprocess
import sys
import zipfile

import pytest

from tests.hosts.books import PORTFOLIO, SHEET, VAR, VAR_CALL, altered, book, with_rows
from tests.support import ROOT
from xlrisk.cli.report import printout
from xlrisk.errors import CommandError
from xlrisk.files.archives import pack, unpack
from xlrisk.hosts.embedded import recalculate
from xlrisk.hosts.xlsx import package, size_limits
from xlrisk.hosts.xlsx.reading import read_workbook

GOOD = book({**PORTFOLIO, "E1": "VaR", "H1": f"={VAR_CALL}"})
COMPOUND_FILE = bytes.fromhex("d0cf11e0a1b11ae1") + bytes(600)
WORKBOOK = "xl/workbook.xml"


def with_password_flag(content):
    return re.sub(rb"(?s)(PK\x01\x02.{4})\x00", lambda match: match[1] + b"\x01", content)


UNREADABLE = {
    "empty": (b"", "it is empty"),
    "csv": (b"date,DAX\n1,2\n", "not an .xlsx workbook"),
    "xls": (COMPOUND_FILE + "Workbook".encode("utf-16-le"), "old .xls format"),
    "encrypted": (COMPOUND_FILE + "EncryptedPackage".encode("utf-16-le"), "encrypted"),
    "zip with a password": (with_password_flag(GOOD), "encrypted"),
    "xlsb": (pack({"xl/workbook.bin": b""}), ".xlsb"),
    "ods": (pack({"content.xml": b""}), "OpenDocument"),
    "other zip": (pack({"notes.txt": b""}), "not an .xlsx workbook"),
    "cut short": (GOOD[: len(GOOD) // 2], "damaged"),
    "sheet missing": (pack({k: v for k, v in unpack(GOOD).items() if k != SHEET}), "is missing"),
    "sheet cut short": (altered(GOOD, "</sheetData>.*", ""), "damaged"),
    "bad number": (altered(GOOD, "<v>100<", "<v>1O0<"), "damaged"),
    "bad text index": (altered(GOOD, 't="s"><v>0', 't="s"><v>9'), "damaged"),
    "negative text index": (altered(GOOD, 't="s"><v>0', 't="s"><v>-1'), "damaged"),
    "bad row": (altered(GOOD, '<row r="2"', '<row r="2000000"'), "damaged"),
    "bad column": (altered(GOOD, 'r="H1"', 'r="ZZZ1"'), "damaged"),
    "cell in the wrong row": (altered(GOOD, 'r="A2"', 'r="A3"'), "damaged"),
    "cell twice": (altered(GOOD, 'r="E1"', 'r="H1"'), "damaged"),
    "arrays overlap": (
        altered(book({"A1:A2": "{=1}", "B2": "=1"}), 'ref="A1:A2"', 'ref="A1:B2"'),
        "damaged",
    ),
    "entities": (
        altered(GOOD, "<worksheet", '<!DOCTYPE w [<!ENTITY a "b">]><worksheet'),
        "damaged",
    ),
    "vast array": (with_rows('<row><c><f t="array" ref="A1:Z999999">1</f></c></row>'), "limit of"),
    "many parts": (pack({str(n): b"" for n in range(10_001)}), "limit of 10,000"),
    "rounded": (altered(GOOD, "<calcPr", '<calcPr fullPrecision="0"', WORKBOOK), "as displayed"),
}


@pytest.mark.parametrize("case", UNREADABLE)
def test_a_file_that_cannot_be_read_is_refused_in_one_line(case):
    content, cause = UNREADABLE[case]
    with pytest.raises(CommandError, match=rf"\Acannot read the workbook: .*{cause}.*\Z"):
        read_workbook(content)


def test_the_file_system_gives_its_cause(tmp_path):
    with pytest.raises(CommandError, match="absent.xlsx: No such file"):
        read_workbook(tmp_path / "absent.xlsx")
    with pytest.raises(CommandError, match="is a folder"):
        read_workbook(tmp_path)
    with (tmp_path / "large.xlsx").open("wb") as stream:
        stream.truncate(3_000 * package.MEGABYTE)
    with pytest.raises(CommandError, match="takes 3,000 MB, over the limit of 250 MB"):
        read_workbook(tmp_path / "large.xlsx")


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory is set with ulimit")
def test_a_zip_that_unpacks_past_the_limit_is_refused_under_a_memory_cap(tmp_path):
    with (
        zipfile.ZipFile(tmp_path / "vast.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as vast,
        vast.open(SHEET, "w") as stream,
    ):
        for _ in range(251):
            stream.write(bytes(package.MEGABYTE))
    script = 'ulimit -v 2000000; exec "$0" -m xlrisk calc "$1"'
    command = ["sh", "-c", script, sys.executable, tmp_path / "vast.xlsx"]
    run = subprocess.run(command, capture_output=True, text=True, cwd=ROOT, check=False)
    assert run.returncode == 1
    assert re.fullmatch("xlrisk: .*unpacks to 251 MB, over the limit of 250 MB.*\n", run.stderr)


@pytest.mark.parametrize(
    ("cell", "rows", "cause"),
    [
        ('<c r="XFD{}"><v>1</v></c>', 1_300, "more cells than the limit of 20,000,000"),
        ('<c r="A{}"><f>1</f></c>', 11, "more formulas than the limit of 10"),
        ('<c r="A{}"><f t="shared" si="0"/></c>', 11, "more formulas than the limit of 10"),
    ],
)
def test_too_many_cells_or_formulas_are_refused_before_any_is_read(monkeypatch, cell, rows, cause):
    monkeypatch.setattr(size_limits, "MAX_FORMULAS", 10)
    xml = "".join(f'<row r="{row}">{cell.format(row)}</row>' for row in range(1, rows + 1))
    activities = []
    with pytest.raises(CommandError, match=cause):
        read_workbook(with_rows(xml), activities.append)
    assert activities == []


def test_the_limit_on_formulas_is_exact_in_any_spelling(monkeypatch):
    monkeypatch.setattr(size_limits, "MAX_FORMULAS", 2)
    assert len(read_workbook(book({"A1": "=1", "A2": "=2"})).formulas) == 2
    with pytest.raises(CommandError, match="more formulas"):
        read_workbook(prefixed(book({"A1": "=1", "A2": "=2", "A3": "=3"})))


@pytest.mark.parametrize(
    ("code", "is_date"),
    [
        *((code, True) for code in (14, 22, "d-mmm", "mmddyy", "[$-40C]mmmm", "YYYY-MM-DD hh:mm")),
        *((code, False) for code in (4, 20, "[h]:mm", '0 "days"', "[Red]0", r"0\d", "Standard")),
    ],
)
def test_a_date_is_known_by_its_format(code, is_date):
    def write(workbook, sheet):
        sheet.write("B3", 45_000, workbook.add_format({"num_format": code}))

    dated = read_workbook(book({"A1": 1}, finish=write)).sheets["S"].dated_rows
    assert dated == ({2: [3]} if is_date else {})


def test_a_part_larger_than_it_declares_is_not_unpacked():
    content = bytearray(GOOD)
    entry = content.rindex(SHEET.encode()) - 46
    content[entry + 24 : entry + 28] = (100).to_bytes(4, "little")
    with pytest.raises(CommandError, match="damaged"):
        read_workbook(bytes(content))


def test_any_damage_gives_a_refusal_or_a_recalculation():
    draws, parts = random.Random(1), unpack(GOOD)
    refused = 0
    for _ in range(200):
        name = draws.choice([None, SHEET, SHEET, SHEET, WORKBOOK, "xl/_rels/workbook.xml.rels"])
        content = bytearray(parts[name] if name else GOOD)
        content[draws.randrange(len(content) // 3, len(content))] = draws.choice(b'09AZ:-,("$!#[')
        try:
            found = recalculate(pack({**parts, name: bytes(content)}) if name else bytes(content))
            printout.workbook_lines(found)
            assert zipfile.is_zipfile(io.BytesIO(found.stored()))
        except CommandError:
            refused += 1
    assert 50 < refused < 200


def prefixed(content):
    content = altered(content, r"<(/?)(\w+[ />])", r"<\1x:\2")
    return altered(content, 'xmlns="', 'xmlns:x="')


def in_utf_16(content):
    parts = unpack(content)
    return pack({**parts, SHEET: parts[SHEET].decode().replace("UTF-8", "UTF-16").encode("utf-16")})


@pytest.mark.parametrize(
    "respell",
    [
        prefixed,
        in_utf_16,
        lambda content: altered(content, "(<row|<c |<f>|<v>|</c>)", r"\n  \1"),
        lambda content: altered(content, '"', "'"),
        lambda content: altered(content, ' r="([A-C]?[12])"', ""),
        lambda content: altered(content, "<v>777.0</v>", ""),
        lambda content: altered(content, "<v>777.0</v>", "<v/>"),
        lambda content: altered(
            content, 'Target="w', 'Target="/XL/w', "xl/_rels/workbook.xml.rels"
        ),
        lambda content: altered(content, "</sheetData>", "<!-- <row r='1'/> --></sheetData>"),
        lambda content: altered(content, '<c r="H1">', '<!-- <c r="H1"></c> --><c r="H1">'),
    ],
)
def test_other_spellings_of_the_xml_are_read_and_patched(respell):
    found = recalculate(respell(GOOD))
    assert found.value("H1") == pytest.approx(VAR, rel=1e-12)
    stored = without_formulas(found.stored())
    assert recalculate(stored).values == found.values


def without_formulas(content):
    parts = unpack(content)
    encoding = "utf-16" if parts[SHEET].startswith(b"\xff\xfe") else "utf-8"
    text = re.sub("<(x:)?f>.*?</(x:)?f>", "", parts[SHEET].decode(encoding))
    return pack({**parts, SHEET: text.encode(encoding)})


def test_texts_are_read_without_their_markup():
    content = with_rows(
        '<row><c t="inlineStr"><is><r><t>Fi</t></r><r><t xml:space="preserve">re </t>'
        '</r><rPh sb="0" eb="1"><t>guide</t></rPh></is></c>'
        '<c t="str"><v>a_x000A_b_x005F_x0041_</v></c><c t="e"><v>#N/A</v></c><c s="0"/></row>'
    )
    assert recalculate(content).value("A1:D1") == [["Fire ", "a\nb_x0041_", "#N/A", None]]


def test_a_chart_sheet_does_not_shift_the_scope_of_names():
    buffer = book({"A1": 1}, finish=add_chart_sheet_and_name)
    assert recalculate(buffer).value("T!A1") == 5


def add_chart_sheet_and_name(workbook, _):
    chart = workbook.add_chart({"type": "bar"})
    chart.add_series({"values": "=S!$A$1:$A$2"})
    workbook.add_chartsheet().set_chart(chart)
    workbook.add_worksheet("T").write_formula("A1", "=own")
    workbook.define_name("T!own", "=5")
