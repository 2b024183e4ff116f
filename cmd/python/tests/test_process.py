"""The engine's life and death. These tests read Linux's /proc."""

from __future__ import annotations

import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import theseus_bench as th
from common import Case, small
from theseus_bench import _engine

# It says its id, and then runs for far longer than a test.
ENDLESS = "th.detect.external(graph, ['sh', '-c', 'echo $$ > child; exec sleep 600', '{graph}', '{out}'])"
PRELUDE = """
import os, time
graph = th.Graph([[(1, 2)]])
print(th._engine.current().process.pid, flush=True)
"""


def is_alive(pid: int) -> bool:
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def steps_of(seed: int) -> int:
    return len(small(seed)[0])


@unittest.skipUnless(sys.platform == "linux", "reads /proc")
class Process(Case):
    def started(self, script: str) -> tuple[Any, int]:
        python: Any = self.python(PRELUDE + script)
        return python, int(python.stdout.readline())

    def child(self) -> int:
        self.eventually(lambda: Path("child").exists() and Path("child").read_text().endswith("\n"))
        pid = int(Path("child").read_text())
        os.remove("child")
        return pid

    def test_ctrl_c_stops_the_call_and_keeps_the_objects(self) -> None:
        in_python = "th.detect.consensus(graph, lambda g: open('child', 'w').write('0\\n') and time.sleep(600))"
        in_both = f"th.sweep(lambda x: {ENDLESS}, dict(x=[1]))"
        for call in (ENDLESS, in_python, in_both):
            python, _ = self.started(f"try: {call}\nexcept KeyboardInterrupt: print(graph.nodes())")
            child = self.child()
            os.killpg(python.pid, signal.SIGINT)  # as a terminal does
            self.assertEqual(python.communicate()[0], "[1, 2]\n")
            self.eventually(lambda: not is_alive(child))

    def test_ctrl_c_at_any_moment_leaves_the_conversation_whole(self) -> None:
        graph, truth = small()
        for i in range(40):
            timer = threading.Timer(i / 2000, os.kill, (os.getpid(), signal.SIGINT))
            with self.assertRaises(KeyboardInterrupt):
                timer.start()
                while True:
                    th.sweep(lambda x: {"y": th.sum(range(3000)) + len(graph)}, {"x": [1, 2]})
            self.assertEqual(th.score.ami(truth, truth), 1)

    def test_dropped_objects_are_freed(self) -> None:
        th.restart()
        held = [small(seed) for seed in range(5)]
        th.compare({"mine": lambda graph: th.detect.static(graph)}, {"small": small}, reps=2)
        self.eventually(lambda: _engine.operate("objects") == 2 * len(held))
        held.clear()
        self.eventually(lambda: _engine.operate("objects") == 0)

    def test_a_dead_engine_says_so(self) -> None:
        graph = small()[0]
        pid = _engine.current().process.pid
        self.addCleanup(th.restart)
        with self.assertRaisesRegex(th.EngineError, r"killed by signal 9.*restart\(\)"):
            th.sweep(lambda x: os.kill(pid, signal.SIGKILL), {"x": [1]})
        self.assertRaises(th.EngineError, len, graph)
        self.assertIn("ended", repr(graph))
        th.restart(max_nodes=50)
        self.assertRaisesRegex(th.EngineError, "before a restart", th.detect.static, graph)
        self.assertRaisesRegex(th.Error, "max-nodes", th.generate.dsbm, n=60)

    def test_no_process_outlives_the_interpreter(self) -> None:
        python, engine = self.started("")
        self.assertTrue(python.wait() == 0 and not is_alive(engine))

        python, engine = self.started("print(os.fork() or time.sleep(600), flush=True)\n" + ENDLESS)
        self.addCleanup(os.kill, int(python.stdout.readline()), signal.SIGKILL)
        child = self.child()
        python.kill()
        self.eventually(lambda: not is_alive(engine) and not is_alive(child))

    def test_objects_that_outlast_the_modules_end_in_silence(self) -> None:
        script = "import os, sys, theseus_bench as th\nsys.kept, os.kept = (os, th._engine), th.Graph([[(1, 2)]])"
        ended = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
        self.assertEqual(ended.stderr, "")

    def test_it_opens_no_socket(self) -> None:
        _, engine = self.started("time.sleep(600)")
        opened = [os.readlink(path) for path in Path(f"/proc/{engine}/fd").iterdir() if path.name != "2"]
        self.assertTrue(any("pipe" in name for name in opened) and not any("socket" in name for name in opened), opened)

    def test_threads_and_forks(self) -> None:
        graph = small()[0]
        with ThreadPoolExecutor(4) as threads:
            self.assertEqual(list(threads.map(lambda n: th.sum([n, n]), range(50))), list(range(0, 100, 2)))
            self.assertEqual(th.sweep(lambda x: {"y": threads.submit(len, graph).result()}, {"x": [1]})["y"], [3])
        with multiprocessing.get_context("fork").Pool(1) as pool:
            self.assertEqual(pool.map(steps_of, [1, 2]), [3, 3])
        self.assertEqual(len(graph), 3)
