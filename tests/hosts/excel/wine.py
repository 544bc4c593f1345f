"""A Windows computer of the tests' own, made from what `.ci/wine FOLDER` sets up."""

import json
import os
import shutil
import subprocess
import tarfile
from pathlib import Path

from tests.libreoffice import require
from tests.support import ROOT

SECONDS = 900
PYTHON = "cpython-3.12.9-windows-x86_64-none"
DOWNLOAD = ("install-excel.cmd", "pyproject.toml", "README.md", "LICENSE", "xlrisk", "workbooks")
# Wine sets these itself, whatever it inherits.
LAUNCHER = """@echo off
set "USERPROFILE=%TEST_PROFILE%"
set "APPDATA=%TEST_PROFILE%\\Roaming"
set "LOCALAPPDATA=%TEST_PROFILE%\\Local"
"%TEST_PROGRAM%" %*
"""


class Computer:
    """A new Wine prefix, with a user who has extracted the download."""

    def __init__(self, folder):
        setting = os.environ.get("XLRISK_WINE")
        require(setting and shutil.which("wine"), "run `.ci/wine FOLDER` and set XLRISK_WINE to it")
        self.supplies = Path(setting).resolve()
        prefix, self.drive = folder / "prefix", folder / "prefix" / "drive_c"
        # Windows' own files are large and are only read. "wineserver" names the prefix's server.
        left_out = shutil.ignore_patterns("windows", "wineserver")
        shutil.copytree(self.supplies / "prefix", prefix, symlinks=True, ignore=left_out)
        (self.drive / "windows").symlink_to(self.supplies / "prefix" / "drive_c" / "windows")
        self.profile = self.drive / "users" / "Zoé Dupont"
        self.download = self.profile / "Téléchargements" / "xlrisk main (1)"
        self.home = self.profile / "Local" / "xlrisk"
        self.python = self.home / "env" / "Scripts" / "python.exe"
        self.addin = self.profile / "Roaming" / "Microsoft" / "Excel" / "XLSTART" / "xlrisk.xlam"
        self.download.mkdir(parents=True)
        for name in DOWNLOAD:
            copy = shutil.copytree if (ROOT / name).is_dir() else shutil.copy
            copy(ROOT / name, self.download / name)
        (self.drive / "launch.cmd").write_text(LAUNCHER, newline="\r\n")
        (self.drive / "temp").mkdir()
        self.environment = {
            **{name: os.environ[name] for name in ("PATH", "HOME", "USER") if name in os.environ},
            "LC_ALL": "C.UTF-8",
            "OPENBLAS_NUM_THREADS": "1",
            "WINEPREFIX": str(prefix),
            "WINEDEBUG": "-all",
            "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe,winedbg.exe=;ucrtbase=n,b",
            "UV_OFFLINE": "1",
            "UV_NO_INDEX": "1",
            "UV_FIND_LINKS": self.path(self.supplies / "wheels"),
            "UV_PYTHON_DOWNLOADS_JSON_URL": self.path(self._offer_python()),
        }

    def path(self, path):
        """A path as Windows programs know it."""
        if path.is_relative_to(self.drive):
            return "C:\\" + str(path.relative_to(self.drive)).replace("/", "\\")
        return "Z:" + str(path).replace("/", "\\")

    def start(self, *command, **environment):
        """Python under Wine cannot write to a file as its standard output, so it gets a pipe."""
        return subprocess.Popen(
            ["wine", *(self.path(word) if isinstance(word, Path) else word for word in command)],
            cwd=self.drive,
            env=self.environment | environment,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            errors="replace",
        )

    def run(self, *command, **environment):
        """The exit code and the output. Every `pause` gets its key."""
        process = self.start(*command, **environment)
        output, _ = process.communicate("\n", timeout=SECONDS)
        return process.returncode, output

    def run_as(self, profile, program, *args):
        places = {"TEST_PROFILE": self.path(profile), "TEST_PROGRAM": self.path(program)}
        return self.run("cmd", "/c", self.drive / "launch.cmd", *args, **places)

    def install(self, uv="uv", profile=None):
        """Run the script. Wine has no PowerShell to download uv, so that is put in place first."""
        profile = profile or self.profile
        shutil.copytree(self.supplies / uv, profile / "Local" / "xlrisk" / "uv", dirs_exist_ok=True)
        return self.run_as(profile, self.download / "install-excel.cmd")

    def shut_down(self):
        """End the programs of this prefix, and no other's."""
        for option in ("--kill", "--wait"):
            subprocess.run(["wineserver", option], env=self.environment, timeout=SECONDS)

    def _offer_python(self):
        """A list of downloads for uv, whose one Python is a file on this computer."""
        with tarfile.open(self.drive / "python.tar.gz", "w:gz", compresslevel=0) as archive:
            archive.add(self.supplies / "python", "python")
        download = {
            **{"name": "cpython", "major": 3, "minor": 12, "patch": 9, "prerelease": ""},
            **{"os": "windows", "arch": {"family": "x86_64", "variant": None}, "libc": "none"},
            "url": "file:///C:/python.tar.gz",
        }
        listing = self.drive / "pythons.json"
        listing.write_text(json.dumps({PYTHON: download}))
        return listing
