# read_graph, read_communities, read_table and write, as a script sees them.

g = Graph([[("a", "b", 2), ("b", "c")], [("a", "b", 0.5)], [("007", 7)]])
c = Communities([{"x": ["a", "b"], "y": ["c"]}, {"x": ["a", "b"]}, {"y": ["007", 7]}])

def groups(communities):
    return [sorted([sorted([str(node) for node in nodes]) for nodes in step.values()]) for step in communities]

def test_what_is_written_reads_back():
    for path in ["g.csv", "g.csv.gz", "g.gexf", "g.GraphML", "g.tgraph"]:
        assert.eq(read_graph(write(g, path)), g)
    for layout in ["steps", "greene", "graphml"]:
        assert.eq(read_graph(write(g, "as-" + layout, format=layout)), g)
    for path in ["c.csv", "c.csv.gz", "c.tcomms"]:
        assert.eq(read_communities(write(c, path)), c)
    assert.eq(read_communities(write(c, "c.txt", format="steps")), c)
    assert.eq(read_communities(write(g, "both.gexf", communities=c), graph=g), c)
    assert.eq(read_communities(write(g, "both", format="graphml", communities=c)), c)

def test_greene_folders():
    folder = write(g, "run", format="greene", communities=c)
    assert.eq(contents(folder + "/run.t01.edges"), "a b 2\nb c 1\n")
    assert.eq(contents(folder + "/run.t01.comm"), "a b \nc \n")
    assert.eq(groups(read_communities(folder + "/run.t*.comm")), groups(c))
    write(g[:2], "run", format="greene")  # leaves no third step behind
    assert.eq(read_graph(folder), g[:2])

def test_arguments():
    path = save("log.txt", "x 0 a b\nx 9 b a\nx 10 b c\nx 35 a c\n")
    roles = [None, "time", "source", "target"]
    notes()
    assert.eq([s.edges() for s in read_graph(path, 10, roles)], [[("a", "b", 2)], [("b", "c", 1)], [("a", "c", 1)]])
    said = notes()
    assert.eq(said.count("\n"), 1)
    assert.contains(said, "4 rows, 3 nodes, 3 steps")
    assert.eq([s.num_edges for s in read_graph(path, "10s", roles, keep_empty=True)], [1, 1, 0, 1])
    assert.eq([s.num_edges for s in read_graph(path, 10, roles, cumulative=True)], [1, 2, 3])
    assert.eq([s.num_edges for s in read_graph(path, 20, roles, step=10)], [2, 1, 1, 1])
    assert.eq(len(read_graph(path, 1e6, roles)), 1)
    named = save("named.csv", "p;q;when;n\na;b;03/04/2020;1.500\n")
    read = read_graph(named, columns={"source": "q", "target": "p"}, dates="day-first", decimal=",")
    assert.eq(read[0].edges(), [("a", "b", 1500)])

def test_fixed_truth():
    truth = read_communities(save("people.csv", "id,age,class\na,30,x\nb,40,y\n"), graph=g)
    assert.eq([truth[1], truth.unknown(0)], [{"x": ["a"], "y": ["b"]}, ["c"]])

def test_tables_from_other_tools():
    assert.eq(list(read_table(save("t.csv", "mu;n\n0,25;1.500\n"))), [{"mu": 0.25, "n": 1500}])
    assert.eq(list(read_table(save("points.csv", "mu;n\n0.25;1.125\n"))), [{"mu": 0.25, "n": 1.125}])
    assert.eq(list(read_table(save("t.jsonl", '{"a": -Infinity, "b": "NaN \\" Infinity"}\n'))), [{"a": float("-inf"), "b": 'NaN " Infinity'}])

def test_mistakes():
    path = save("three.txt", "1 2 3\n2 3 5\n1 3 4\n")
    assert.fails(lambda: read_graph(path), "weight or a time")
    assert.fails(lambda: read_graph(path + "x"), "three.txtx: ")
    assert.fails(lambda: read_graph(path, window=0), "window")
    assert.fails(lambda: read_graph(path, columns={"time": 3}), "want a role")
    assert.fails(lambda: read_graph(path, format="excel"), "want one of")
    assert.fails(lambda: write(g, "g.gefx"), "gexf")
    assert.fails(lambda: write(g, "g.edges"), "one step, not 3")
    assert.fails(lambda: write(c, "c.gexf"), "communities=")
    assert.fails(lambda: write(g, "g.gexf", communities=c[:1]), "3 steps")

def test_a_failed_write_keeps_the_old_file():
    path = write(g, "kept.gexf")
    assert.fails(lambda: write(Graph([[("a", "\x01")]]), "kept.gexf"), "control character")
    assert.eq(read_graph(path), g)

test_what_is_written_reads_back()
test_greene_folders()
test_arguments()
test_fixed_truth()
test_tables_from_other_tools()
test_mistakes()
test_a_failed_write_keeps_the_old_file()
