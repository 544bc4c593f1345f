import pytest

from xlrisk.errors import CommandError
from xlrisk.files.installation import Installation


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "Mes données"


@pytest.fixture
def installation(folder):
    return Installation("demo", folder)


def test_a_second_install_updates_and_drops_what_is_no_longer_wanted(installation, folder):
    installation.write({folder / "a": b"1", folder / "old" / "b": b"2"})
    installation.write({folder / "a": b"3"})
    assert (folder / "a").read_bytes() == b"3"
    assert set(folder.iterdir()) == {folder / "a", installation.receipt}


def test_nothing_is_written_when_a_users_file_is_in_the_way(installation, folder):
    folder.mkdir()
    (folder / "b").write_bytes(b"mine")
    with pytest.raises(CommandError, match="is not ours"):
        installation.write({folder / "a": b"1", folder / "b": b"2"})
    assert {path.name: path.read_bytes() for path in folder.iterdir()} == {"b": b"mine"}


def test_a_changed_file_is_neither_overwritten_nor_removed(installation, folder):
    installation.write({folder / "a": b"1", folder / "b": b"2"})
    (folder / "a").write_bytes(b"edited")
    assert installation.damaged() == [folder / "a"]
    with pytest.raises(CommandError, match="was changed"):
        installation.write({folder / "a": b"1"})
    assert [line.split()[0] for line in installation.remove()] == ["Kept", "Removed"]
    assert {path.name: path.read_bytes() for path in folder.iterdir()} == {"a": b"edited"}


def test_files_outside_the_folder_are_removed_but_not_their_folder(installation, tmp_path):
    outside = tmp_path / "start" / "a"
    installation.write({outside: b"1"})
    assert installation.files() == [outside]
    installation.remove()
    assert list(outside.parent.iterdir()) == []
    assert installation.remove()[0].startswith("Nothing to remove")


def test_a_moved_folder_can_be_uninstalled(installation, folder, tmp_path):
    installation.write({folder / "a": b"1"})
    moved = folder.rename(tmp_path / "elsewhere")
    Installation("demo", moved).remove()
    assert list(moved.iterdir()) == []


def test_an_install_that_failed_halfway_can_be_run_again(installation, folder):
    installation.write({folder / "a": b"1"})
    with pytest.raises(CommandError, match="cannot use"):
        installation.write({folder / "a": b"2", folder / "a" / "under a file": b""})
    installation.write({folder / "a": b"3"})
    assert (folder / "a").read_bytes() == b"3"


def test_a_damaged_receipt_claims_no_file(installation, folder):
    installation.write({folder / "a": b"1"})
    installation.receipt.write_text("{")
    installation.remove()
    assert (folder / "a").exists()
