"""Python's functions where a script passes its own."""

from __future__ import annotations

import functools
import importlib
import random
import sys
import time
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np

import theseus_bench as th
from common import Case, small

MINE = """
import networkx as nx

def detect(graphs, seed):
    return [nx.community.louvain_communities(graph, resolution=3, seed=seed)[1:] for graph in graphs]
"""


def louvain(graphs: Any, seed: int, resolution: float = 1) -> Any:
    return [nx.community.louvain_communities(graph, resolution=resolution, seed=seed) for graph in graphs]


class Functions(Case):
    def test_compare_takes_any_callable(self) -> None:
        methods = {
            "function": louvain,
            "partial": functools.partial(louvain, resolution=0.9),
            "lambda": lambda graph: th.detect.no_smoothing(graph),
            "igraph": th.detect.python(lambda g: g.community_multilevel(), per_step=True, library="igraph"),
            "builtin": th.detect.static,
        }
        results = th.compare(methods, {"small": small}, reps=2).to_pandas()
        self.assertEqual(set(results.status), {"ok"}, results.message.tolist())
        self.assertAlmostEqual(results.score.min(), 1)

    def test_it_gives_what_the_same_function_gives_from_a_file(self) -> None:
        Path("mine.py").write_text(MINE)
        defined: dict[str, Any] = {}
        exec(MINE, defined)
        graph, _ = th.generate.dsbm(n=80, steps=4, seed=1)
        for match in (True, False):
            here, there = (th.detect.python(f, match=match) for f in (defined["detect"], "mine.py:detect"))
            self.assertEqual(list(here(graph, seed=5)), list(there(graph, seed=5)))

    def test_wherever_a_script_passes_a_function(self) -> None:
        graph, truth = small()
        for static in (nx.community.greedy_modularity_communities, lambda step: th.detect.louvain(step)):
            self.assertGreater(th.score.ami(truth, th.detect.no_smoothing(graph, static=static)), 0.9)
        self.assertGreater(th.score.ami(truth, th.detect.consensus(graph, louvain, runs=2)), 0.9)
        self.assertIn("louvain", th.analyze(graph, method=louvain, resolution=1.1, seed=1).methods)
        table = th.sweep(lambda x, f: {"y": f(x)}, {"x": [1, 2], "f": [lambda x: 10 * x]})
        self.assertEqual(table.with_columns(z=lambda row: row["y"] + 1).where(x=lambda x: x > 1)["z"], [21])
        tuned = th.compare({"m": louvain}, {"small": small}, 1, tune={"m": {"resolution": [30]}}, tune_reps=1)
        self.assertEqual(tuned["status"], ["ok", "ok"])

    def test_changes_to_the_graphs_are_seen_by_a_builtin(self) -> None:
        def without_node_0(graphs: Any) -> Any:
            for graph in graphs:
                graph.remove_node(0)
            return th.detect.static(graphs)

        self.assertNotIn(0, set(th.detect.python(without_node_0)(small()[0]).to_pandas().node))

    def test_global_generators_are_seeded_and_put_back(self) -> None:
        def labels(graph: Any) -> Any:
            return {node: f"{random.random()} {np.random.rand()}" for node in graph}

        draw, graph = th.detect.python(labels, per_step=True, match=False), small()[0]
        before = repr((random.getstate(), np.random.get_state()))
        self.assertTrue(draw(graph, seed=1) == draw(graph, seed=1) != draw(graph, seed=2))
        self.assertEqual(repr((random.getstate(), np.random.get_state())), before)

    def test_exceptions_pass_through_or_fail_a_run(self) -> None:
        self.assertRaises(ZeroDivisionError, th.detect.consensus, small()[0], lambda graphs: 1 / 0)
        methods = {"a": lambda g: 1 / 0, "b": lambda g: [[["x"]]] * 3, "c": nx.community.louvain_communities}
        results = th.compare(methods, {"small": small}, reps=1)
        self.assertEqual(results["status"], ["failed"] * 3)
        for message, wanted in zip(results["message"], ["ZeroDivision.*test_functions", "not a node", "per_step=True"]):
            self.assertRegex(message, wanted)

    def test_a_timeout_stops_a_function(self) -> None:
        def stubborn(graphs: Any) -> None:
            while True:
                try:
                    time.sleep(1)
                except Exception:
                    pass

        def busy_in_the_engine(graph: Any) -> None:
            while True:
                th.detect.consensus(graph, lambda inner: th.detect.static(inner))

        methods = {"a": stubborn, "b": busy_in_the_engine, "c": lambda graph: th.detect.static(graph)}
        results = th.compare(methods, {"small": small}, reps=1, timeout=1)
        self.assertEqual(results["status"], ["timeout", "timeout", "ok"])

    def test_compare_counts_the_functions_processor_time(self) -> None:
        def busy(graphs: Any) -> Any:
            end = time.process_time() + 0.3
            while time.process_time() < end:
                pass
            return [[list(graph)] for graph in graphs]

        self.assertGreaterEqual(th.compare({"busy": busy}, {"small": small}, reps=1)["seconds"][0], 0.3)

    def test_a_journal_notices_edits(self) -> None:
        def runs(source: str, size: int, helper: str = "") -> int:
            """Returns how often the function is called."""
            Path("calls").write_text("")
            Path("helper.py").write_text(helper)
            sys.path.insert(0, ".")
            sys.modules.pop("helper", None)
            importlib.invalidate_caches()
            defined = {"size": size, "th": th, "helper": importlib.import_module("helper"), "Path": Path}
            del sys.path[0]
            exec(f"def mine(g):\n Path('calls').write_text('x'); helper; size; return th.detect.{source}(g)", defined)
            th.compare({"mine": defined["mine"]}, {"small": small}, reps=1, journal="journal.jsonl")
            return len(Path("calls").read_text())

        self.assertEqual([runs("static", 1), runs("static", 1)], [1, 0])
        self.assertEqual([runs("static", 2), runs("no_smoothing", 2), runs("no_smoothing", 2, "x = 1")], [1, 1, 1])
