from __future__ import annotations

import base64

import nbclient
import nbformat

from common import Case

CELLS = [
    "import theseus_bench as th\ngraph, truth = th.generate.dsbm(n=40, steps=3, epsilon=0.05, seed=1)",
    "def mine(graphs):\n    return [[list(graph)] for graph in graphs]\n"
    "th.compare({'<b>': mine}, {'b': lambda seed: (graph, truth)}, reps=1)",
    "th.plot.tam(truth)",
    "th.show(truth)",
    "th.report('Title', truth)",
]


class Notebook(Case):
    def test_values_show_themselves(self) -> None:
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(cell) for cell in CELLS])
        nbclient.NotebookClient(notebook, kernel_name="python3", timeout=60).execute()
        table, figure, shown, report = (cell.outputs[-1].data for cell in notebook.cells[1:])
        self.assertRegex(table["text/html"], "<td>&lt;b&gt;</td>.*<td>ok</td>")
        for picture in (figure, shown):
            self.assertEqual(base64.b64decode(picture["image/png"])[:4], b"\x89PNG")
        self.assertIn("<iframe", report["text/html"])
