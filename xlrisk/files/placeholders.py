"""Filling in the template files that hold the hosts' VBA and XML."""

import functools
import string
from dataclasses import dataclass
from pathlib import Path
from xml.sax.saxutils import escape


@dataclass(frozen=True)
class Templates:
    """A folder of files with `$name` fields. In them `$$` stands for a dollar sign."""

    folder: Path

    def fill(self, file: str, /, **fields: object) -> str:
        """The caller escapes the values. The file's last line end is left off."""
        return _template(self.folder / file).substitute(fields)


def xml_text(text: str) -> str:
    """`text` as the content of an element, or of an attribute in double quotes."""
    return escape(text, {'"': "&quot;"})


@functools.cache
def _template(path: Path) -> string.Template:
    return string.Template(path.read_text(encoding="utf-8").removesuffix("\n"))
