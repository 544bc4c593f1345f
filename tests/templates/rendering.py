"""Workbooks as LibreOffice prints them. To look at one:

python -m tests.templates.rendering capital-allocation pages --sheets Summary Inputs
"""

import argparse
import json
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from benchmarks.book_data import data_for, filled_to_its_room, with_data
from tests.libreoffice import require, require_libreoffice
from xlrisk.files.archives import pack, unpack
from xlrisk.hosts.embedded import read_workbook
from xlrisk.hosts.libreoffice.engine import private_command, private_environment
from xlrisk.hosts.libreoffice.programs import find_program
from xlrisk.hosts.xlsx.addresses import Area
from xlrisk.templates import template_files

FAULT = re.compile(r"###|#[A-Z][A-Z/0]+[!?]?|Err:\d+")
_PRINT_AREA = re.compile(r'<definedName name="_xlnm.Print_(Area|Titles)".*?</definedName>')


def require_printing():
    require_libreoffice()
    require(shutil.which("pdftotext"), "Poppler's pdftotext is not installed")


def with_every_sheet_printed(file, sheets=(), rows=70, columns=16):
    """A copy that prints the top of each sheet on one page, or only that of `sheets`."""
    parts, areas = unpack(file), []
    names = parts["xl/workbook.xml"].decode()
    for index, (name, sheet) in enumerate(read_workbook(file).sheets.items()):
        xml = parts[sheet.part].decode()
        used = Area.parse(name, re.search(r'<dimension ref="(.*?)"', xml)[1])
        corner = f"${chr(64 + min(used.right, columns))}${min(used.bottom + 20, rows)}"
        own = re.search(r">(Summary![^<]*)<", "".join(m[0] for m in _PRINT_AREA.finditer(names)))
        cells = own[1] if name == "Summary" and own else f"'{name}'!$A$1:{corner}"
        if sheets and name not in sheets:
            cells = f"'{name}'!$ZZ$1"
        areas.append(
            f'<definedName name="_xlnm.Print_Area" localSheetId="{index}">{cells}</definedName>'
        )
        xml = re.sub(r'<rowBreaks.*?</rowBreaks>| fitToHeight="0"', "", xml)
        parts[sheet.part] = xml.encode()
    xml = _PRINT_AREA.sub("", names)
    parts["xl/workbook.xml"] = xml.replace(
        "<definedNames>", "<definedNames>" + "".join(areas)
    ).encode()
    return pack(parts)


def printed(files, folder, extension=True):
    """{name: its PDF} for {name: workbook}. The `extension` recalculates each on opening."""
    with tempfile.TemporaryDirectory() as temporary:
        home = Path(temporary)
        paths = [home / f"{name}.xlsx" for name in files]
        for path, file in zip(paths, files.values(), strict=True):
            path.write_bytes(file)
        bare = [find_program("soffice"), f"-env:UserInstallation={(home / 'profile').as_uri()}"]
        command = private_command(home) if extension else [*bare, "--headless"]
        command += ["--convert-to", "pdf", "--outdir", folder, *paths]
        environment = private_environment(home)
        subprocess.run(command, env=environment, check=True, capture_output=True, timeout=580)
    return {name: folder / f"{name}.pdf" for name in files}


def pages(pdf):
    """The text of each page."""
    run = subprocess.run(["pdftotext", "-layout", pdf, "-"], check=True, capture_output=True)
    return run.stdout.decode().split("\f")[:-1]


def main():
    parser = argparse.ArgumentParser(description="Draw the top of each sheet as a PNG file.")
    parser.add_argument("book", help="a book's name, as last built, or the path of a workbook")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--sheets", nargs="*", default=(), help="all by default")
    parser.add_argument("--data", choices=["billions", "full"], help="paste the tests' other data")
    parser.add_argument("--set", type=json.loads, default={}, help='as in {"confidence": 0.95}')
    parser.add_argument("--no-extension", action="store_true", help="show the stored values")
    parser.add_argument("--as-printed", action="store_true", help="keep the book's print areas")
    parser.add_argument("--dpi", default="60")
    options = parser.parse_args()
    name = Path(options.book).stem
    is_path = options.book.endswith(".xlsx")
    file = Path(options.book).read_bytes() if is_path else template_files()[f"{name}.xlsx"]
    if options.data == "full":
        file = filled_to_its_room(name, file).stored()
    changes = (data_for(name).billions() if options.data == "billions" else {}) | options.set
    if changes:
        file = with_data(file, changes).stored()
    if not options.as_printed:
        file = with_every_sheet_printed(file, options.sheets)
    options.folder.mkdir(parents=True, exist_ok=True)
    pdf = printed({name: file}, options.folder, not options.no_extension)[name]
    subprocess.run(["pdftoppm", "-png", "-r", options.dpi, pdf, pdf.with_suffix("")], check=True)
    texts = pages(pdf)
    for number, text in enumerate(texts, 1):
        faults = sorted(set(re.findall(FAULT, text)))
        image = options.folder / f"{name}-{number:0{len(str(len(texts)))}}.png"
        print(image, text.strip().partition("\n")[0], *faults)


if __name__ == "__main__":
    main()
