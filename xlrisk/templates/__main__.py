"""Rebuild the checkout's workbooks: `python -m xlrisk.templates [NAME ...]`."""

import argparse
import sys

from xlrisk.errors import CommandError
from xlrisk.files.atomic import write_atomically
from xlrisk.templates.building import build
from xlrisk.templates.registry import NAMES
from xlrisk.templates.shipped import IN_CHECKOUT


def main() -> None:
    parser = argparse.ArgumentParser("python -m xlrisk.templates", description=__doc__)
    parser.add_argument("names", nargs="*", help=f"any of {', '.join(NAMES)}; all by default")
    names = parser.parse_args().names or NAMES
    if unknown := set(names) - set(NAMES):
        parser.error(f"no book is called {min(unknown)}; choose from {', '.join(NAMES)}")
    try:
        for name in names:
            path = IN_CHECKOUT / f"{name}.xlsx"
            write_atomically(path, build(name))
            print(path)
    except CommandError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
