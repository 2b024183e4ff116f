from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import textwrap
import time
import unittest
import warnings
from typing import Any, Callable

import theseus_bench as th


class Case(unittest.TestCase):
    """Runs in a folder of its own, with no notes."""

    def setUp(self) -> None:
        warnings.simplefilter("ignore", th.Note)
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.addCleanup(os.chdir, os.getcwd())
        os.chdir(folder.name)

    def python(self, script: str, *flags: str) -> subprocess.Popen[str]:
        command = [sys.executable, *flags, "-c", "import theseus_bench as th\n" + textwrap.dedent(script)]
        process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True, start_new_session=True)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def output(self, script: str, *flags: str) -> str:
        process = self.python(script, *flags)
        printed = process.communicate()[0]
        self.assertEqual(process.returncode, 0)
        return printed

    def eventually(self, holds: Callable[[], Any]) -> None:
        give_up = time.monotonic() + 30
        while not holds():
            self.assertLess(time.monotonic(), give_up, "gave up waiting")
            time.sleep(0.02)


def small(seed: int = 1) -> Any:
    """Returns two groups that are dense, apart and still, so that any detector scores 1."""
    return th.generate.dsbm(n=40, steps=3, eta=1, epsilon=0, seed=seed)
