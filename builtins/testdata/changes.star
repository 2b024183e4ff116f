# Events, changes and the alluvial diagram tell one story.

before = {"a": range(10), "b": range(10, 20), "c": range(20, 30)}
moved = {"a": range(6, 10), "b": list(range(6)) + list(range(10, 20)), "c": range(20, 30)}
found = Communities([before] * 10 + [moved] * 10)

assert.eq(found.events().columns, ["step", "kind", "before", "after"])
assert.eq(list(found.events(details = True)), [dict(
    step = 10, kind = "migration", before = ["a", "b"], after = ["a", "b"],
    start = 10, nodes = list(range(6)), returns = False, series = None,
)])
assert.eq(list(describe.changes(found)), [dict(
    step = 10, time = "10", strength = 0.2, kind = "move", what = "6 nodes move from group a to group b",
    start = 10, before = ["a", "b"], after = ["a", "b"], nodes = list(range(6)), moments = [10],
)])

lunch = {"table %d" % k: range(k, 30, 3) for k in range(3)}
school = Communities([before, before, lunch, before] * 3)
assert.eq([(row["kind"], row["moments"]) for row in describe.changes(school)], [("recurring", [2, 3, 6, 7, 10, 11])])
assert.eq(school.events(details = True)["series"], [1] * 6)

plot.alluvial(found, names = {"a": "Alpha"}, marks = {"the move": 10})
assert.fails(lambda: plot.alluvial(found, marks = {"late": 20}), "late")
assert.fails(lambda: plot.alluvial({"x": found}, names = {"y": {"a": "Alpha"}}), "no panel has the title")
