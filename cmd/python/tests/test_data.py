"""Data from and to pandas, NumPy, networkx and igraph."""

from __future__ import annotations

import datetime
import math
from typing import Any

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import scipy.sparse

import theseus_bench as th
from common import Case

NAMES = ["007", "7", "NA", "nan", "None", "1e3", "1.0", "a,b", 'say "hi"', "two\nlines", " pad ", "#tag",
         "=1+1", "'=1", "'", "'-5", "-5", "'tis", "Zoë", "東京"]


def edges(graph: Any) -> list[Any]:
    return [sorted(step.edges()) for step in graph]


class Frames(Case):
    def test_names_survive(self) -> None:
        for dtype in (object, "category", "string"):
            frame = pd.DataFrame({"source": NAMES, "target": "hub", "time": 1}).astype({"source": dtype})
            graph = th.read_graph(frame)
            back = graph.to_pandas()
            self.assertEqual({*back.source, *back.target}, {*NAMES, "hub"})
            self.assertEqual(set(th.detect.static(graph).to_pandas().node), {*NAMES, "hub"})
            self.assertEqual(th.read_stream(frame).to_pandas().source.tolist(), NAMES)

    def test_a_hub_called_na_is_a_name_but_a_code_is_asked_about(self) -> None:
        frame = pd.DataFrame({"source": list("abcd"), "target": "NA", "time": 1})
        self.assertIn("NA", th.read_graph(frame).nodes())
        self.assertIn("NA", th.detect.static(frame)[0][0])
        self.assertRaisesRegex(th.Error, "nobody", th.read_graph, frame.assign(source=range(4), target=[1, -1, -1, -1]))

    def test_a_missing_partner_names_nobody_and_ids_stay_whole(self) -> None:
        frame = pd.DataFrame({"source": [1, 2, 3], "target": [2, 3, None], "time": [0, 0, 1]})
        for dtype in (float, "Int64", object):
            self.assertEqual(th.read_graph(frame.astype({"target": dtype})).nodes(), [1, 2, 3])

    def test_a_frame_is_read_as_its_csv(self) -> None:
        rng = np.random.default_rng(1)
        frame = pd.DataFrame(rng.integers(50, size=(9000, 2)), columns=["from", "to"])
        frame["weight"] = rng.random(len(frame))
        frame["date"] = pd.Timestamp("2020-01-01") + pd.to_timedelta(rng.integers(10**9, size=len(frame)), "ms")
        frame.to_csv("same.csv", index=False)
        wanted = th.read_graph("same.csv", "day")
        self.assertEqual(len(wanted), 12)
        for given in (frame, frame.set_index("date"), frame.set_index(["from", "to"]), th.Table(frame)):
            graph = th.read_graph(given, "day")
            self.assertTrue(graph == wanted and graph.times == wanted.times)

    def test_time_zones_survive(self) -> None:
        instants = pd.to_datetime(["2021-10-30 22:30Z", "2021-10-31 00:30Z", "2021-10-31 01:30Z", "2021-10-31 23:30Z"])
        offset = datetime.timezone(-datetime.timedelta(hours=3, minutes=30))
        for zone in ("Europe/Paris", "dateutil/Asia/Kolkata", "UTC", offset, None):
            frame = pd.DataFrame({"source": "a", "target": "b", "time": instants.tz_convert(zone)})
            wanted = [time.isoformat() for time in frame.time]
            for back in (th.read_stream(frame), th.read_graph(frame), th.detect.static(th.read_graph(frame))):
                self.assertEqual([time.isoformat() for time in back.to_pandas().time.drop_duplicates()], wanted)
            days = th.read_graph(frame, window="day").to_pandas()
            self.assertEqual(dict(zip(days.time, days.weight)), frame.time.dt.normalize().value_counts().to_dict())

    def test_dates_and_durations_are_arguments(self) -> None:
        frame = pd.DataFrame({"source": "a", "target": "b", "time": pd.date_range("2020-01-01", periods=8, freq="6h")})
        graph = th.read_graph(frame, pd.Timedelta(hours=12), since=frame.time[2], origin=np.datetime64("2020-01-01"))
        self.assertEqual(graph.to_pandas().weight.tolist(), [2, 2, 2])

    def test_rows_are_chosen_by_their_values(self) -> None:
        frame = pd.DataFrame({"source": ["a", "b"], "target": "c", "time": 1, "read": [True, False]})
        self.assertEqual(th.read_graph(frame, where={"read": True}).nodes(), ["a", "c"])

    def test_a_table_keeps_its_cells(self) -> None:
        frame = pd.DataFrame({
            "name": ["007", "NA", None], "x": [math.inf, -math.inf, math.nan],
            "n": pd.array([2**60 + 1, None, 3], "Int64"), "ok": [True, False, True], "list": [[1], [], ["a"]],
        })
        pd.testing.assert_frame_equal(th.Table(frame).to_pandas(), frame)
        self.assertEqual(list(th.Table(frame[:0]).to_pandas()), list(frame))

    def test_an_end_may_be_infinite(self) -> None:
        frame = pd.DataFrame({"source": ["a", "b"], "target": "c", "start": [0, 1], "end": [math.inf, 3]})
        self.assertEqual(th.read_stream(frame).to_pandas().end.tolist(), [math.inf, 3])

    def test_a_cell_may_hold_a_list(self) -> None:
        frame = pd.DataFrame({"authors": [["Roe, A;B", "Bo"], ["Bo", "Cy"]], "year": [2020, 2021]})
        graph = th.read_graph(frame, columns={"members": "authors", "time": "year"})
        self.assertEqual(edges(graph), [[("Bo", "Roe, A;B", 1)], [("Bo", "Cy", 1)]])

    def test_communities_go_out_and_in(self) -> None:
        graph = th.Graph([[("007", "b"), ("b", "c")], [("007", "b")]])
        found = th.Communities([{1: ["007", "b"], 2: ["b"], None: ["c"]}, {2: ["007", "b"]}])
        frame = found.to_pandas()
        self.assertEqual(list(frame), ["step", "time", "node", "community"])
        self.assertEqual(frame.community.fillna(-1).tolist(), [1, 1, 2, -1, 2, 2])
        self.assertEqual(th.read_communities(frame.drop(columns="time"), graph=graph), found)
        self.assertEqual(th.read_communities(frame, graph=graph), found)

    def test_a_fault_names_its_row(self) -> None:
        frame = pd.DataFrame({"source": ["a", "b"], "target": "c", "weight": ["1", "heavy"], "time": 1})
        self.assertRaisesRegex(th.Error, "the DataFrame, row 2.*heavy", th.read_graph, frame)
        self.assertRaisesRegex(th.Error, "NUL", th.read_graph, frame.assign(source="a\0b"))

    def test_analyze_takes_a_frame_with_attributes(self) -> None:
        graph, _ = th.generate.dsbm(n=40, steps=4, epsilon=0.05, seed=1)
        frame = graph.to_pandas().drop(columns="step")
        result = th.analyze(frame, nodes=pd.DataFrame({"node": range(40), "age": range(20, 60)}), seed=1)
        self.assertEqual((result.evidence, result.graph.attributes["age"][1]), ("strong", 21))
        self.assertIn("the DataFrame", result.stream.notes[0])


class Networks(Case):
    def test_matrices(self) -> None:
        stack = np.zeros((3, 3, 3))
        stack[:, 0, 1] = stack[:, 1, 0] = [1, 2, 3]
        wanted = [[(0, 1, weight)] for weight in (1, 2, 3)]
        self.assertEqual(edges(th.read_graph(list(stack))), wanted)
        self.assertEqual(edges(th.read_graph([scipy.sparse.csr_matrix(step) for step in stack])), wanted)
        self.assertEqual(edges(th.read_graph(stack[:2])), wanted[:2])
        self.assertRaisesRegex(th.Error, "time-first", th.read_graph, stack)
        self.assertRaisesRegex(th.Error, "one shape", th.read_graph, [np.eye(2), np.eye(3)])
        named = [pd.DataFrame(step, list("xyz"), list("xyz")) for step in stack]
        self.assertEqual(edges(th.read_graph(named)), [[("x", "y", weight)] for weight in (1, 2, 3)])
        self.assertEqual(edges(th.read_graph(pd.DataFrame(stack[0]))), wanted[:1])
        self.assertEqual(th.read_graph(named[0])[0].nodes(), list("xyz"))

    def test_graphs_go_in_and_out(self) -> None:
        star = nx.star_graph(NAMES)
        star.add_node("alone", age=3)
        star.edges["007", "NA"]["weight"] = 2.5
        given = [nx.Graph(), star, nx.Graph(), nx.Graph([("a", "b")]), nx.Graph()]
        graph = th.read_graph(given)
        back = graph.to_networkx()
        self.assertEqual([set(step) for step in back], [set(step) for step in given])
        self.assertEqual((back[1].size("weight"), back[1].nodes["alone"]), (len(NAMES) + 0.5, {"age": 3}))
        self.assertEqual(th.read_graph(back), graph)
        self.assertEqual(th.read_graph(graph.to_igraph()), graph)
        self.assertEqual(list(graph[3].to_networkx().edges), [("a", "b")])

    def test_kinds_of_graph(self) -> None:
        directed = th.read_graph([igraph.Graph([(1, 0)], directed=True)])
        self.assertEqual(list(directed.to_networkx()[0].successors(1)), [0])
        self.assertFalse(th.read_graph(directed.to_networkx(), directed=False).directed)
        two_mode = th.read_graph([nx.complete_bipartite_graph(2, 3)])
        self.assertTrue(two_mode.two_mode and th.read_graph(two_mode.to_igraph()) == two_mode)
        self.assertEqual(edges(th.read_graph([nx.MultiGraph([(1, 2), (1, 2)])])), [[(1, 2, 2)]])
        self.assertRaisesRegex(th.Error, "another node", th.read_graph, [nx.Graph([(1, "1")])])

    def test_data_stand_for_a_graph(self) -> None:
        caves = nx.caveman_graph(3, 4)
        self.assertEqual(len(th.detect.static([caves, caves])[1]), 3)
        self.assertEqual(len(th.detect.louvain(caves)), 3)
