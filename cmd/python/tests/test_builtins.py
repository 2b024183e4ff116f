"""The builtins as Python's functions, and their values as its objects."""

from __future__ import annotations

import contextlib
import inspect
import io
import math
import os
import pickle
import pydoc
import re
import subprocess
import warnings
from pathlib import Path

import theseus_bench as th
from common import Case, small


class Builtins(Case):
    def test_every_entry_of_the_reference_is_here_with_its_help(self) -> None:
        index = subprocess.check_output([os.environ["THESEUS_BINARY"], "doc"], text=True)
        names = re.findall(r"^  ([\w.]+)  +\S", index, re.MULTILINE)
        self.assertGreater(len(names), 200)
        for name in set(names) - {"my_scenario"}:
            found = pydoc.locate("theseus_bench." + name)
            self.assertIn(name, found.__doc__ or "", name)
        self.assertIn("seed=None", str(inspect.signature(th.detect.auto)))
        self.assertIn("aggregate", pydoc.render_doc(th.Graph))

    def test_results_are_those_of_a_script(self) -> None:
        script = "g, t = generate.dsbm(n=60, steps=3)\nprint(score.ami(t, detect.no_smoothing(g)), random.random())"
        wanted = subprocess.check_output([os.environ["THESEUS_BINARY"], "run", "-e", script, "--seed=3"], text=True)
        th.restart(seed=3)
        graph, truth = th.generate.dsbm(n=60, steps=3)
        self.assertEqual(f"{th.score.ami(truth, th.detect.no_smoothing(graph))} {th.random.random()}\n", wanted)

    def test_plain_values_come_back_as_they_went(self) -> None:
        values = [None, True, 1, 1.0, 2**70, 1e300, -math.inf, "007", "é\n\"", (1, [2]), {1: "a", (2, 3): {}}]
        self.assertEqual(repr(th.struct(x=values).x), repr(values))
        self.assertTrue(math.isnan(th.struct(x=math.nan).x))
        items = list(range(20))
        th.random.shuffle(items, seed=1)
        self.assertTrue(items != sorted(items) == list(range(20)))

    def test_objects_follow_pythons_protocols(self) -> None:
        graph = th.Graph([[("a", "b")], [("a", "c", 2)]])
        self.assertIsInstance(graph, th.Graph)
        self.assertEqual([step.edges() for step in graph], [[("a", "b", 1.0)], [("a", "c", 2.0)]])
        self.assertTrue(len(graph) == 2 and "c" in graph[-1] and graph[:1] == graph[0:1] != graph[1:])
        table = th.Table([{"x": 1}, {"x": 2}])
        self.assertEqual((table["x"], list(table + table)[2]), ([1, 2], {"x": 1}))
        self.assertRaises(IndexError, lambda: graph[2])
        self.assertRaises(KeyError, lambda: table["y"])
        self.assertRaises(AttributeError, lambda: graph.nodez)
        self.assertRaises(TypeError, pickle.dumps, graph)
        self.assertRaises(TypeError, th.Graph, [object()])

    def test_a_scenario_keeps_its_state(self) -> None:
        scenario = th.Scenario(seed=1)
        first, second = scenario.INITIALIZE([5, 5], ["A", "B"])
        scenario.MERGE([first, second], "A", delay=2)
        _, truth = scenario.run()
        self.assertEqual((sorted(truth[0]), sorted(truth[-1])), (["A", "B"], ["A"]))

    def test_errors_are_exceptions(self) -> None:
        with self.assertRaisesRegex(th.Error, r"^detect.auto: unexpected keyword argument sed \(did you mean seed"):
            th.detect.auto(small()[0], sed=1)
        with self.assertRaisesRegex(th.Error, "absent.csv: no such file"):
            th.read_graph("absent.csv")
        with contextlib.suppress(th.Error):
            th.read_graph("-")  # must not read the conversation
        self.assertEqual(th.sum([1, 2]), 3)

    def test_notes_are_warnings_at_the_callers_line_each_time(self) -> None:
        Path("calls.csv").write_text("from,to,time\na,b,1\n")
        truth, other = th.Communities([[[1, 2, 3, 4]]]), th.Communities([[[1, 7, 8, 9]]])
        with warnings.catch_warnings(record=True) as notes:
            warnings.simplefilter("always")
            th.read_graph(Path("calls.csv"))
            th.score.ami(truth, other)
            once = len(notes)
            th.score.ami(truth, other)
        self.assertIn("calls.csv", str(notes[0].message))
        self.assertEqual({(note.category, note.filename) for note in notes}, {(th.Note, __file__)})
        self.assertTrue(len(notes) > once > 1)

    def test_printing_and_writing_follow_python(self) -> None:
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            th.write(th.Table([{"x": 1}]), "-")
        self.assertEqual(printed.getvalue(), "x\n1\n")
        os.mkdir("inner")
        os.chdir("inner")
        th.write("text", "../outer.txt")
        self.assertTrue(Path("../outer.txt").exists())

    def test_no_library_is_needed(self) -> None:
        script = """
            import importlib.util
            assert not importlib.util.find_spec("numpy")
            graph, truth = th.generate.dsbm(n=40, steps=2, eta=1, epsilon=0, seed=1)
            print(th.compare({"mine": lambda g: th.detect.static(g)}, {"b": lambda seed: (graph, truth)}, 1)["score"])
        """
        self.assertEqual(self.output(script, "-S"), "[1.0]\n")
