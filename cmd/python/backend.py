"""Lets pip build the package from a clone. Go does the work, so nothing is needed from an index."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]


class UnsupportedOperation(Exception):
    """Tells a front end to build the wheel directly."""


def build_wheel(wheel_directory: str, config_settings: Any = None, metadata_directory: str | None = None) -> str:
    go = shutil.which("go")
    if go is None:
        raise SystemExit("Building Theseus needs Go on the path. Install Go, or install a wheel from a release.")
    (version,) = re.findall(r"^VERSION \?= (\S+)", (ROOT / "Makefile").read_text(), re.MULTILINE)
    # These are the Makefile's settings, so that each finds the other's work in Go's cache.
    command = [go, "run", "-trimpath", "./cmd/internal/dist", "-wheel", "-version", version]
    command += ["-out", os.path.abspath(wheel_directory)]
    environment = {"GOGC": "400", **os.environ, "CGO_ENABLED": "0"}
    return subprocess.check_output(command, cwd=ROOT, env=environment, text=True).strip()


def build_sdist(sdist_directory: str, config_settings: Any = None) -> str:
    raise UnsupportedOperation("the source of Theseus is its whole repository; build a wheel from a clone")
