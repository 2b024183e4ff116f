def draw(a, b = "x"):
    return dict(r = random.random())

t = sweep(draw, {"a": [1, 2], "b": ["x", "y"]})
assert.eq((t.columns, t["a"], t["b"], len(set(t["r"]))), (["a", "b", "r"], [1, 1, 2, 2], ["x", "y", "x", "y"], 4))
assert.eq(sweep(draw, [dict(b = "y", a = 2)])["r"], t["r"][3:])
assert.ne(sweep(draw, {"a": [1], "b": "x"}, seed = 5)["r"], t["r"][:1])
assert.eq(sweep(lambda n: [dict(i = i) for i in range(n)], {"n": range(3)})["n"], [1, 2, 2])
assert.eq(sweep(lambda method: {}, {"method": [detect.dynamo, draw]})["method"], ["dynamo", "draw"])
assert.eq(len(sweep(draw, {"a": []})), 0)
assert.eq(len(set(sweep(lambda k: sweep(draw, {"a": [1]}), {"k": range(4)})["r"])), 4)

# Cells may read whatever they reach, and change none of it; afterwards the script may again.
numbers, lookup, members = list(range(50)), {"inner": [1, 2]}, set([1, 2])
nested, scenario = struct(pair = ([3], 4)), Scenario()
scenario.INITIALIZE([5, 5])
graph, truth = scenario.run(steps = 20)
append = numbers.append

def make_reader():
    captured = [5]

    def recursive(n):
        return recursive(n - 1) if n else sum([x for x in captured])

    return recursive

reader = make_reader()

def read_all(i, default = [6]):
    total = sum([x for x in numbers] + [x for key in lookup for x in lookup[key]] + [x for x in members] + [x for x in nested.pair[0] + default])
    return dict(total = total + reader(2) + graph[i % 20].num_nodes + len(truth[i % 20]) + len(scenario.run()[0]))

assert.eq(set(sweep(read_all, {"i": range(200)})["total"]), set([1225 + 3 + 3 + 9 + 5 + 10 + 2 + 1]))
for change in [lambda i: numbers.append(i), lambda i: append(i), lambda i: lookup["inner"].pop(), lambda i: members.add(i), lambda i: lookup.update(x = i), lambda i: nested.pair[0].clear()]:
    assert.fails(lambda: sweep(change, {"i": range(4)}), "cell i=0: .*frozen")
assert.fails(lambda: sweep(lambda i: scenario.BIRTH(3), {"i": [1]}), "cannot change a scenario")
assert.fails(lambda: sweep(lambda i: BIRTH(3), {"i": [1]}), "cannot change a scenario")
numbers.append(1)
lookup["inner"].append(3)
members.add(3)
scenario.BIRTH(3)

assert.fails(lambda: sweep(lambda a, b: dict(x = 1 // (a % 5)), {"a": range(1, 40), "b": ["t"]}), 'cell a=5, b="t": .*division by zero')
assert.fails(lambda: sweep(lambda a: a, {"a": [1]}), "got 1, want a dict or a list of dicts")
assert.fails(lambda: sweep(lambda a: dict(a = 2), {"a": [1]}), "name of a parameter")
assert.fails(lambda: sweep(draw, {"a": range(1 << 40)}), "1099511627776 cells asked for")

# A journal's cells are reused, by the same computation only.
scale = 2

def helper(a):
    return a * scale

def timed_cell(a):
    return dict(x = helper(a), odd = [float("inf"), 1.0, "inf", None], seconds = timed(sum, range(100))[1])

first = sweep(timed_cell, {"a": [1, 2]}, journal = "j.jsonl")
grown = sweep(timed_cell, {"a": [3, 2, 1]}, journal = "j.jsonl")
assert.eq(str(list(grown.sort("a")[:2])), str(list(first)))
assert.contains(notes(), "2 of 3 cells")
assert.fails(lambda: sweep(timed_cell, {"a": [1]}, journal = "j.jsonl", seed = 1), "what differs: the seed.*another name")
assert.fails(lambda: sweep(draw, {"a": [1]}, journal = "j.jsonl"), "the function's code")
scale = 3
assert.fails(lambda: sweep(timed_cell, {"a": [1]}, journal = "j.jsonl"), "what differs: helper")
scale = 2
assert.eq(sweep(timed_cell, {"a": [3, 2, 1]}, journal = "j.jsonl"), grown)
other = save("other.csv", "a,b\n")
assert.fails(lambda: sweep(draw, {"a": [1]}, journal = "other.csv"), "not a sweep journal")
assert.eq(contents(other), "a,b\n")
