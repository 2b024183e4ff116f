# Rows that are not pairs, from a Table in place of a path.
papers = Table([
    {"Authors": ["Ann", "Bo", "Cy"], "Year": 2001, "open": True},
    {"Authors": ["Ann", "Bo"], "Year": 2002, "open": False},
    {"Authors": ["Cy", "NA"], "Year": 2003, "open": True},
])
gathered = dict(columns = {"members": "Authors"}, split = ",", missing = ["NA"])

g = read_graph(papers, pair_weight = "shared", **gathered)
assert.eq([len(step.edges()) for step in g], [3, 1, 0])
assert.eq(g[0].edges()[0], ("Ann", "Bo", 0.5))
assert.eq(g, read_graph(write(papers, "papers.csv"), pair_weight = "shared", **gathered))
assert.eq(len(read_graph(papers, where = {"open": True}, **gathered)), 2)
assert.eq(len(read_graph(papers, where = {"Year": [2001, 2002]}, since = 2002, **gathered)), 1)
assert.eq(len(read_stream(papers, until = 2002, **gathered)), 4)
assert.fails(lambda: read_graph(papers), 'columns={"members": "Authors", "time": "Year"}, split=","')

survey = Table([{"id": 1, "friend1": 2, "friend2": 3}, {"id": 2, "friend1": 3, "friend2": None}])
assert.eq(len(read_graph(survey, columns = {"source": "id", "target": ["friend1", "friend2"]})[0].edges()), 3)

# A stream's graph() takes none of the answers that were given on reading.
signed = read_stream(Table([{"p": "a", "q": "b", "weight": -1}]), columns = {"source": "p", "target": "q"})
assert.fails(lambda: signed.graph(), 'pass negative="keep"')

assert.fails(lambda: read_table(write('[{"a":1},{"a":2}', "cut.txt")), "cut off")
assert.fails(lambda: write(Table([{"name": "José"[:4]}]), "half.parquet"), "only UTF-8")
