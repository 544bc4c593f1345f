"""The xlrisk command. Each subcommand imports what it needs, so that the others start at once."""

import argparse
import importlib
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

import xlrisk
from xlrisk.cli import console
from xlrisk.errors import CommandError
from xlrisk.files.atomic import write_atomically
from xlrisk.hosts import HOSTS
from xlrisk.hosts.xlsx.reading import read_workbook
from xlrisk.hosts.xlsx.workbook import Workbook

OK, FAILED, MISUSED, INTERRUPTED = 0, 1, 2, 130

_OTHER_ENDINGS = (".xlsm", ".xltx", ".xltm")


def main(argv: Sequence[str] | None = None) -> int:
    console.accept_any_text()
    options = _parser().parse_args(argv)
    try:
        return options.run(options)
    except CommandError as error:
        return _fail(str(error))
    except OSError as error:
        return _fail(
            ": ".join(filter(None, [str(error.filename or ""), error.strerror or str(error)]))
        )
    except MemoryError:
        return _fail("there is not enough memory; close other programs or split the workbook")
    except KeyboardInterrupt:
        return _fail("interrupted", INTERRUPTED)


def _fail(cause: str, status: int = FAILED) -> int:
    console.show([f"xlrisk: {console.one_line(cause)}"], sys.stderr)
    return status


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        sys.exit(_fail(f"{message}; see {self.prog} --help", MISUSED))


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="xlrisk", description=(xlrisk.__doc__ or "").partition("\n")[0])
    parser.add_argument("--version", action="version", version=f"xlrisk {xlrisk.__version__}")
    parser.set_defaults(run=lambda _: _print(parser.format_help().splitlines()))
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")

    def command(name: str, run: object, summary: str) -> argparse.ArgumentParser:
        subparser = commands.add_parser(name, help=summary, description=summary)
        subparser.set_defaults(run=run, command=name)
        return subparser

    calc = command("calc", _calc, "recalculate a workbook and print its xlrisk results")
    calc.add_argument("book", type=Path, metavar="BOOK.xlsx")
    calc.add_argument(
        "-o", "--output", type=Path, metavar="OUT.xlsx", help="write a copy with the fresh values"
    )
    calc.add_argument("--force", action="store_true", help="let -o replace an existing file")
    calc.add_argument(
        "--sheet",
        action="append",
        default=[],
        metavar="NAME",
        help="print only this sheet, as it looks on paper; may be repeated",
    )
    calc.add_argument("--full", action="store_true", help="do not abridge long results")
    calc.add_argument(
        "--engine",
        choices=("embedded", "libreoffice"),
        default="embedded",
        help="what computes the formulas (default: embedded, which needs no spreadsheet program)",
    )

    evaluate = command("eval", _eval, "compute one formula")
    evaluate.add_argument("formula", help="for example '=DELTA_NORMAL_VAR(100, 0.04, 0.99)'")

    templates = command("templates", _templates, "write the ready-made workbooks into a folder")
    templates.add_argument("directory", type=Path, metavar="DIR")
    templates.add_argument("--force", action="store_true", help="replace existing workbooks")

    for name, summary, to in (
        ("install", "add the functions to a spreadsheet program", "write the files into DIR"),
        ("uninstall", "remove the functions from a spreadsheet program", "remove them from DIR"),
    ):
        setup = command(name, _set_up, summary)
        setup.add_argument("host", choices=HOSTS)
        setup.add_argument("--to", type=Path, metavar="DIR", help=f"{to} and touch nothing else")

    command("doctor", _doctor, "say what is installed, what is wrong and what to do")
    return parser


def _print(lines: Sequence[str]) -> int:
    console.show(lines, sys.stdout)
    return OK


def _calc(options: argparse.Namespace) -> int:
    if options.output:
        _check_output(options.output, options.book, options.force)
    with console.progress() as tell:
        book = read_workbook(options.book, tell)
        sheets = list(dict.fromkeys(_sheet_named(book, name) for name in options.sheet))
        tell("starting the engine")
        from xlrisk.cli.report import printout
        from xlrisk.hosts import embedded

        if options.engine == "libreoffice":
            from xlrisk.hosts.libreoffice import engine

            tell("computing in LibreOffice")
            found = engine.recalculate(book)
        else:
            found = embedded.recalculate(book, progress=tell)
        if sheets:
            lines = printout.page_report(found, sheets, abridge=not options.full)
        else:
            lines = printout.workbook_lines(found, abridge=not options.full)
        if options.output:
            tell(f"writing {options.output}")
            content = found.stored()
            # The file may have appeared during a long calculation.
            _check_output(options.output, options.book, options.force)
            write_atomically(options.output, content)
            lines.append(f"Wrote {options.output}")
    _print(lines)
    return _fail(printout.failure_summary(found)) if found.failures else OK


def _sheet_named(book: Workbook, name: str) -> str:
    if sheet := book.sheet_named(name):
        return sheet
    raise CommandError(f'there is no sheet "{name}"; give --sheet one of: {", ".join(book.sheets)}')


def _check_output(output: Path, book: Path, force: bool) -> None:
    if output.is_dir():
        raise CommandError(f"{output} is a folder; give -o the name of a file")
    if not output.parent.is_dir():
        raise CommandError(f"cannot write {output}: there is no folder {output.parent}")
    if os.path.lexists(output) and not force:
        is_input = output.exists() and book.exists() and output.samefile(book)
        state = "is the workbook being read" if is_input else "already exists"
        raise CommandError(f"{output} {state}; give -o another name, or add --force to replace it")
    if output.exists() and not output.is_file():
        raise CommandError(f"{output} is not an ordinary file; give -o another name")
    # Excel refuses to open a file whose content is not what its ending says.
    ending = book.suffix.lower() if book.suffix.lower() in _OTHER_ENDINGS else ".xlsx"
    if output.suffix.lower() != ending:
        raise CommandError(f"{output} must end in {ending}, as it is a copy of {book}")


def _eval(options: argparse.Namespace) -> int:
    from xlrisk.cli.report import printout
    from xlrisk.hosts import embedded

    with console.progress() as tell:
        block = embedded.evaluate(options.formula, tell)
    return _print(printout.block_lines(block))


def _templates(options: argparse.Namespace) -> int:
    from xlrisk.templates import write_templates

    paths = write_templates(options.directory, options.force)
    return _print([f"Wrote {path}" for path in paths])


def _set_up(options: argparse.Namespace) -> int:
    with console.progress() as tell:
        tell(f"{options.command}ing {options.host}")
        host = importlib.import_module(f"xlrisk.hosts.{options.host}")
        if (options.command, options.host) == ("install", "lite"):
            from xlrisk.templates import template_files

            lines = host.install(options.to, template_files())
        else:
            lines = getattr(host, options.command)(options.to)
    return _print(lines)


def _doctor(_options: argparse.Namespace) -> int:
    from xlrisk.cli import doctor

    with console.progress() as tell:
        tell("checking the installations")
        lines, healthy = doctor.report()
    _print(lines)
    return OK if healthy else FAILED
