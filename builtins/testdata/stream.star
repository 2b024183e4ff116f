# A stream keeps what the file says, and gives the same graphs as read_graph.

path = save("calls.csv", """from,to,time,weight,kind,room
Ann,Bob,2020-03-13 09:00,1,call,007
Bob,Ann,2020-03-13 17:30,2,text,12
Cy,Ann,2020-03-14 10:00,-1,call,12
Cy,Bob,2020-03-16 10:00,1,call,
""")
s = read_stream(path)
assert.eq((len(s), s.nodes()), (4, ["Ann", "Bob", "Cy"]))
assert.eq(list(s)[0], dict(source="Ann", target="Bob", time=1584090000, weight=1.0, kind="call", room="007"))
assert.eq([len(s.where(kind="call")), len(s.where(room=12)), len(s.where(room=["007", None])), len(s.where(weight=2))], [3, 2, 2, 1])
assert.eq([row["room"] for row in s.where(kind="call").where(lambda row: row["source"] == "Cy")], [12, None])
assert.fails(lambda: s.where(knd="call"), "no column \"knd\".*kind")
assert.eq([row["weight"] for row in s.between("2020-03-13 17:30", "2020-03-16 10:00")], [2, -1])

assert.fails(lambda: s.graph(), 'calls.csv.*4.*negative="keep"')
assert.eq(s.where(kind="text").graph()[0].edges(), [("Ann", "Bob", 2.0)])
for arguments in [dict(negative="drop"), dict(negative="keep", directed=True, window="1d"), dict(negative="keep", window="2d", step="1d")]:
    assert.eq(s.graph(**arguments), read_graph(path, **arguments))
    assert.eq(s.graph(**arguments).time_labels, read_graph(path, **arguments).time_labels)

g = read_stream(path, directed=True, negative="keep").graph(window="2d")
assert.eq((g.directed, g.signed, g.two_mode), (True, True, False))
assert.eq(g[0].edges(), [("Ann", "Bob", 1.0), ("Bob", "Ann", 2.0), ("Cy", "Ann", -1.0)])
assert.eq(g.positive().undirected()[0].edges(), [("Ann", "Bob", 3.0)])
assert.eq(g[::-1].time_labels, ["2020-03-15 09:00", "2020-03-13 09:00"])
assert.eq(Graph(list(g)), g)

# An edge that was added before a period is still there in it.
changes = read_stream(save("changes.txt", "+ a b 1\n+ b c 2\n- a b 5\n+ c d 7\n"))
assert.eq(changes.between(3, 6).graph()[0].edges(), [("a", "b", 1.0), ("b", "c", 1.0)])
assert.eq(changes.between(3, 6).graph().times[0], 3)

papers = Graph([[(1, 1), (2, 1), (2, 2)]], two_mode=True)
assert.eq(len(papers.nodes()), 4)
assert.eq(papers.project("source")[0].edges(), [(1, 2, 1.0)])
assert.eq(Graph([[(1, 2, -1), (2, 3)]], negative="drop")[0].nodes(), [1, 2, 3])
