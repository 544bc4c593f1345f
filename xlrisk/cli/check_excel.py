"""The last step of install-excel.cmd. Unlike `xlrisk doctor`, it fails if there is no add-in."""

import sys

from xlrisk.cli import console
from xlrisk.files.installation import Status
from xlrisk.hosts.excel.installer import diagnose

if __name__ == "__main__":
    console.accept_any_text()
    [finding] = diagnose()
    console.show([finding.text], sys.stdout)
    sys.exit(finding.status is not Status.OK)
