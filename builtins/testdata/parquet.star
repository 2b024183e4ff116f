# What is written as Parquet reads back equal.

def test_graphs_read_back():
    for g in [
        Graph([[("a", "b", 2), ("#b", "=c")], [], [("1.50", "", 0.5)], [("007", 7)], []]),
        Graph([[(1, 2), (2, 3)], [(1, 3, 1e-9)]]),
    ]:
        assert.eq(read_graph(write(g, "g.parquet")), g)

def test_kinds_and_times_read_back():
    rows = Table([
        {"source": "a", "target": "b", "weight": -1, "time": "2020-03-04 10:00"},
        {"source": "b", "target": "a", "weight": 2, "time": "2020-03-05 10:00"},
    ])
    g = read_graph(write(rows, "rows.parquet"), directed = True, negative = "keep", window = "1d")
    assert.eq(read_graph(write(g, "g.parquet")), g)
    assert.eq(read_graph(write(g, "timed.parquet", times = True)), read_graph(write(g, "timed.csv", times = True)))

def test_communities_and_tables_read_back():
    c = Communities([{"x": ["a", "b"], "y": ["c"]}, {"y": ["007", 7]}])
    assert.eq(read_communities(write(c, "c.parquet")), c)
    t = Table([{"method": "a", "ami": 0.5, "seed": 1}, {"method": "12", "ami": None, "seed": 2}])
    assert.eq(read_table(write(t, "t.parquet")), t)
