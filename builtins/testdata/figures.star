# The bindings of plot, show and report.
def svg(figure):
    return contents(write(figure, "figure.svg"))

graph, truth = generate.random_scenario(communities = 4, operations = 1, steps = 30, seed = 1)
found = detect.no_smoothing(graph, seed = 1)
both = {"planted": truth, "found": found}
results = Table([
    dict(mu = mu, method = method, ami = 1 - mu * i - seed / 50, sm_n = 1 / (1 + 900 * mu), size = 10 * i)
    for mu in [0.1, 0.2]
    for i, method in enumerate(["no_smoothing", "dynamo"])
    for seed in range(3)
])

# Files.
small = plot.tam(truth, width = 2, height = 1.5, title = "T")
assert.eq(str(small), '<Figure: temporal activity map "T", 1 panel>')
for name, start in {"f.png": "PNG", "f.pdf": "%PDF", "f.svg": "<?xml"}.items():
    assert.contains(contents(write(small, name))[:5], start)
assert.contains(svg(small), 'width="144pt" height="108pt"')
assert.fails(lambda: write(small, "f.gif"), "only a network can be written as a GIF")
assert.fails(lambda: write(small, "f.bmp"), "png")
assert.fails(lambda: plot.tam(truth, width = 0), "width")

# Maps, networks and flows.
assert.contains(svg(plot.tam(both)), ">found<")
assert.fails(lambda: plot.tam({}), "empty")
assert.fails(lambda: plot.tam({"g": graph}), '"g".*Communities')
marks = [dict(kind = "my_kind", start = 1, end = 3, nodes = graph.nodes()[:2])]
assert.contains(svg(plot.tam(both, marks = {"planted": marks})), ">my kind<")
assert.fails(lambda: plot.tam(both, marks = {"planed": marks}), "did you mean.*planted")
assert.fails(lambda: plot.tam(both, marks = results), "kind")
assert.contains(svg(plot.network(graph, [0, -1], both)), ">found, step 29<")
assert.contains(str(plot.network(graph, 0)), "1 panel")
assert.fails(lambda: plot.network(graph, 30), "30")
assert.fails(lambda: plot.network(graph, 20, truth[:5]), "the communities have 5 steps")
notes()
assert.eq(plot.alluvial(both).notes, ["The figure shows 20 evenly spaced steps of 30."])
assert.eq(notes(), "plot.alluvial: The figure shows 20 evenly spaced steps of 30.\n")
assert.true("evenly" not in svg(plot.alluvial(both, notes = False)))
assert.contains(svg(plot.alluvial(track(found), steps = [0, -1], top = 2)), "the 2 most significant")

# Charts.
lines = svg(plot.lines(results, "mu", ["ami", "sm_n", "size"], by = "method", log_y = ["sm_n"]))
for text in ["μ", "AMI", "SM-N", "size", "dynamo"]:
    assert.contains(lines, ">%s<" % text)
assert.eq(svg(plot.lines(results, "mu", "sm_n", log_y = True)), svg(plot.lines(results, "mu", "sm_n", log_y = ["sm_n"])))
assert.ne(svg(plot.lines(results, "mu", "sm_n", log_y = True)), svg(plot.lines(results, "mu", "sm_n")))
assert.contains(svg(plot.lines(results, "mu", ["ami", "size"], y_label = ["a", "b"], panels = "method")), ">b<")
assert.eq(plot.lines(results, "mu", "size", by = "method", y_range = (0, 5)).notes, ["Drawn at the edge: 2 points beyond the axis."])
only = results.where(method = "dynamo")
for figure in [plot.lines(only, "mu", "ami", by = "method"), plot.bars(only, "method", "ami"), plot.radar(only, ["ami", "sm_n", "size"])]:
    assert.contains(svg(figure), "#009E73")
assert.contains(svg(plot.lines(results, "mu", "ami", x_marks = {"a < b": 7})), ">a &lt; b<")
assert.fails(lambda: plot.lines(results, "mu", "ami", x_marks = {"limit": float("nan")}), "cannot show")
assert.fails(lambda: plot.lines(results, "method", "ami", x_marks = {"limit": 1}), "categories")
assert.fails(lambda: plot.lines(results, "mu", "ami", x_marks = {1: "limit"}), "x_marks")
assert.fails(lambda: plot.lines(results, "mu", "amii"), "did you mean.*ami")
assert.fails(lambda: plot.lines(results, "mu", "method"), "method")
assert.fails(lambda: plot.lines(results, "method", "ami", log_x = True), "categories")
assert.fails(lambda: plot.lines(results, "mu", "ami", log_y = ["size"]), "y does not name")
assert.fails(lambda: plot.lines(results, "mu", "ami", log_y = 1), "log_y")
assert.fails(lambda: plot.lines(results, "mu", "ami", y_label = ["a", "b"]), "2 labels for 1 column")
assert.fails(lambda: plot.bars(results, "mu", "ami", low = "size"), "low and high")
assert.fails(lambda: plot.bars(results, "mu", "ami", y_range = [1, 0]), "range")
assert.fails(lambda: plot.radar(results, ["ami", "size"]), "at least 3")

assert.eq(show(both, width = 20, height = 2), None)
assert.fails(lambda: show(graph), "Communities")

# Reports.
page = report("<T>", "# Head", results, [dict(a = 1)], small, truth, both, (graph, found), [graph, both])
assert.eq(str(page), '<Report: "<T>", 8 parts>')
html = contents(write(page, "page.html"))
assert.eq([html.count(tag) for tag in ["<h1>&lt;T&gt;<", "<h2>Head<", "<table>", "<figure>", '<section class="explorer">']], [1, 1, 2, 1, 4])
assert.fails(lambda: write(page, "page.pdf"), "html")
assert.fails(lambda: report("T", "text", 3), "part 2")
assert.fails(lambda: report("T", (graph, 3)), "part 1: got a Graph with")
assert.fails(lambda: report("T", (graph, truth[:3])), "differ in steps")
assert.fails(lambda: plot.tam([Communities([])] * 2), "got a list, want Communities or a dict from titles")
assert.eq(type(plot.tam(Communities([[[1, 2]]]), [dict(kind = "glitch", start = 0, end = 1, nodes = [1])])), "Figure")

# Words on maps, and the prose of a report.
pair = Communities([{"a": [1, 2], "b": [3]}] * 3)
named = svg(plot.tam({"one": pair, "two": pair}, names = {"a": "Sailors", "one": {"b": "Cooks"}}, marks = {"Storm": -1}))
assert.eq([named.count(">%s<" % text) for text in ["Sailors", "Cooks", "Storm"]], [2, 2, 1])
assert.fails(lambda: plot.tam(pair, marks = {"Late": 3}), 'marks: "Late"')
assert.fails(lambda: plot.tam(pair, names = {"a": 1}), "want text")
assert.fails(lambda: report("T", {"one": pair}, names = {"onw": {}}), "no panel has the title")
prose = report("T", {"text": "# x"}, {"details": "More", "parts": [{"note": "<i>"}, {"note": pair}]}, findings = [("<b>", "y")])
prose = contents(write(prose, "prose.html"))
assert.contains(prose, "<li><strong>&lt;b&gt;</strong> y</li>\n</ul>\n<p># x</p>\n<details><summary>More</summary>")
assert.fails(lambda: report("T", findings = [3]), "item 1")
assert.fails(lambda: report("T", {"details": "More"}), "parts")
assert.fails(lambda: report("T", {"notes": "x"}), 'want "note"')
