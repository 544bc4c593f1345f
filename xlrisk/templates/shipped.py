"""The built workbooks, as users get them."""

from pathlib import Path

from xlrisk.errors import CommandError
from xlrisk.files.atomic import write_atomically

# A wheel carries a copy of the checkout's workbooks.
_IN_WHEEL = Path(__file__).parent / "built"
IN_CHECKOUT = Path(__file__).parents[2] / "workbooks"


def template_files() -> dict[str, bytes]:
    """Each workbook's content, by its file name."""
    folder = _IN_WHEEL if _IN_WHEEL.is_dir() else IN_CHECKOUT
    # The pattern leaves out the lock files of open workbooks.
    paths = sorted(folder.glob("[a-z]*.xlsx"))
    if not paths:
        raise CommandError("the workbooks are missing from this copy of xlrisk; install it again")
    return {path.name: path.read_bytes() for path in paths}


def write_templates(directory: Path, overwrite: bool) -> list[Path]:
    """Write every workbook into `directory`, or none if one is there already."""
    files = {directory / name: content for name, content in template_files().items()}
    try:
        for path in files:
            if path.is_dir():
                raise CommandError(f"{path} is a folder; choose another place for the workbooks")
            if not overwrite and (path.exists() or path.is_symlink()):
                raise CommandError(f"{path} exists; choose another folder, or add --force")
        directory.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise CommandError(f"cannot write in {directory}: {error.strerror or error}") from error
    for path, content in files.items():
        write_atomically(path, content)
    return list(files)
