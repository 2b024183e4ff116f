# describe.scenario: every script runs, and tells the history that it was given.
def random_story(seed, events = 8, **settings):
    random.seed(seed)
    s = Scenario(seed = seed, **settings)
    live = s.INITIALIZE([random.randint(6, 16) for _ in range(random.randint(3, 6))])
    for _ in range(events):
        when = dict(delay = random.randint(2, 20))
        if seed % 2:
            when["duration"] = random.randint(8, 30)
        c = live.pop(random.randint(0, len(live) - 1))
        kind = random.choice(["birth", "theseus", "resurgence", "grow"] + ["death", "merge", "migrate"] * int(len(live) > 1) + ["split", "shrink"] * int(len(c) > 7))
        other = live.pop(random.randint(0, len(live) - 1)) if kind in ["merge", "migrate"] else None
        if kind == "birth":
            live += [c, s.BIRTH(random.randint(4, 10), triggers = c, **when)]
        elif kind == "death":
            s.DEATH(c, **when)
        elif kind == "merge":
            live.append(s.MERGE([c, other], c.label(), **when))
        elif kind == "split":
            part = random.randint(3, len(c) - 3)
            live += s.SPLIT(c, [c.label(), None], [len(c) - part, part], **when)
        elif kind == "migrate":
            live += s.MIGRATE_ITERATIVE(c, other, max(len(c) // 3, 1), **when)
        elif kind == "theseus":
            live += s.THESEUS(c, **when)
        elif kind == "resurgence":
            live.append(s.RESURGENCE(c, **when))
        elif kind == "grow":
            live.append(s.GROW_ITERATIVE(c, random.randint(1, 5), **when))
        else:
            live.append(s.SHRINK_ITERATIVE(c, random.randint(1, 4), **when))
    return s

def twin_of(found, *arguments, **keywords):
    return execute(describe.scenario(found, *arguments, **keywords))["twin"]

def history(truth):
    return sorted([(e["step"], e["kind"], sorted(e["before"]), sorted(e["after"])) for e in truth.events()])

def calls(text):
    return [line.split(" s.")[1].split("(")[0] for line in text.splitlines() if " s." in line]

def sizes(communities):
    return [sorted([len(nodes) for nodes in step.values()]) for step in communities]

# A planted truth comes back with the same events at the same steps, and needs no ASSIGN.
for seed in range(24):
    truth = random_story(seed, unknown = ["all", "movers"][seed // 2 % 2]).run()[1]
    text = describe.scenario(truth)
    again = execute(text)["twin"](1)[1]
    assert.eq((history(again), again[0], again[-1], len(again)), (history(truth), truth[0], truth[-1], len(truth)))
    assert.true("ASSIGN" not in text and "Left out" not in text)

    # From its memberships alone, the events may be cut differently but lead to the same end.
    assert.eq(twin_of(read_communities(write(truth, "truth.csv")))(1)[1][-1], truth[-1])

# Merges and splits come back node for node.
for seed in range(3):
    truth = generate.random_scenario(communities = 5, operations = 6, seed = seed)[1]
    assert.eq(twin_of(truth)(seed)[1], truth)
    assert.eq(sizes(twin_of(truth, names = False)(seed)[1]), sizes(truth))

# A slice may begin in the middle of an event.
for start in range(20, 60, 8):
    assert.eq(history(twin_of(truth[start:])(1)[1])[-1][0], history(truth[start:])[-1][0])
    assert.eq(twin_of(truth[start:])(1)[1][-1], truth[-1])

# Labels and presence that follow no rule still give a script that runs.
def junk(seed):
    random.seed(seed)
    nodes, groups, steps = random.choice([6, 30, 80]), random.choice([2, 5, 25]), random.choice([1, 3, 25])
    moving, absent, upheaval = [random.choice([0, 0.03, 0.4]) for _ in range(3)]
    labels, result = [random.randint(0, groups) for _ in range(nodes)], []
    for _ in range(steps):
        a, b = random.randint(0, groups), random.randint(0, groups)
        share, step = random.choice([0.5, 1]) if random.random() < 2 * upheaval else 0, {}
        for node in range(nodes):
            if labels[node] == a and random.random() < share:
                labels[node] = b
            if random.random() < moving:
                labels[node] = random.randint(0, groups)
            if labels[node] > 0 and random.random() >= absent:
                step.setdefault(labels[node], []).append(node)
                if seed % 7 == 0 and node % 5 == 0:
                    step.setdefault(0, []).append(node)
        result.append(step)
    return Communities(result)

for seed in range(80):
    found = junk(seed)
    text = describe.scenario(found, names = seed % 2 == 0)
    again = execute(text)["twin"](1)[1]
    assert.eq(len(again), len(found))
    assert.eq("Left out: overlap" in text, any([0 in step for step in found]))

# As a detector shows them: a ship whose old nodes linger, and a dying group whose last nodes stray.
steps = []
for t in range(60):
    ship = [node for node in range(6) if t < 8 + 5 * node] + [node for node in range(20, 26) if t >= 5 * node - 95]
    step = {"ship": ship, "host": list(range(6, 14)), "dying": [], "rebuilt": range(6) if t >= 36 else []}
    for node in range(14, 20) if t < 50 else []:
        step["dying" if t < 30 + node else "host"].append(node)
    steps.append({label: nodes for label, nodes in step.items() if nodes})
assert.eq(calls(describe.scenario(Communities(steps))), ["INITIALIZE", "THESEUS", "DEATH"])

# But a brief merge is no stray, and nor is one just before the end of both.
apart, together = {"a": range(10), "b": range(10, 20), "c": range(20, 30)}, {"a": range(20), "c": range(20, 30)}
found = Communities([apart] * 20 + [together] * 2 + [apart] * 20 + [together] * 2 + [{"c": range(20, 30)}])
assert.eq(calls(describe.scenario(found)), ["INITIALIZE", "MERGE", "SPLIT", "MERGE", "DEATH"])

# A crowd of tiny groups is folded into one line.
found = Communities([[range(30), range(30, 60)] + [[i, i + 1] for i in range(60, 160, 2)]] * 4)
text = describe.scenario(found)
assert.true("the smallest groups, 50 in all" in text and "lone moves" not in text)
assert.eq(sizes(execute(text)["twin"](1)[1]), sizes(found))

# Names, labels and times stay text.
HOSTILE = ['"); fail("', "x\nfail()", "\\", "s", "for", "range", "Scenario", "a, b", "# c", "é\u202e", "7", "g7", "NODES_1", "'''"]
people = [[name + str(i) for i in range(9)] + [name] for name in HOSTILE]
first = dict(zip(HOSTILE, people))
last = {label: nodes for label, nodes in first.items() if label != "s"} | {"for": people[3] + people[4]}
found = Communities([first] * 3 + [last] * 3 + [first] * 3)
assert.eq(twin_of(found)(1)[1], found)
text = describe.scenario(found, names = False)
assert.true("fail" not in text and "no promise of privacy" in text)
assert.eq(sizes(execute(text)["twin"](1)[1]), sizes(found))

graph = read_graph(save("times.csv", "time,source,target\n" + "".join(
    ['"%s",%d,%d\n' % (time, v, u) for time in ["a", "b", "c\nfail()"] for u in range(8) for v in range(u)])))
found = Communities([[range(4), range(4, 8)]] * 2 + [[range(8)]])
assert.contains(describe.scenario(found, graph), "t=2, duration=1)  # c")
assert.eq(len(twin_of(found, graph)(1)[0]), 3)
assert.fails(lambda: describe.scenario(found[:2], graph), "2 steps, but the graph has 3")

# Steady churn becomes a rate, a merge amid it is still told, and the twin serves as a benchmark.
s = Scenario(seed = 1)
a, b, c, d = s.INITIALIZE([40] * 4, ["A", "B", "C", "D"])
s.MERGE([a, b], "A", t = 10, duration = 1)
plain = s.run(steps = 20)[1]
truth = generate.churn(plain, moves = 0.03, turnover = 0.02, seed = 2)
assert.eq((sizes(truth), generate.churn(plain)), (sizes(plain), plain))
assert.near(len(generate.churn(plain, attendance = [0.5] * 20, seed = 1)[-1]["A"]), 40, 12)
assert.fails(lambda: generate.churn(plain, attendance = [1]), "attendance has length 1, want 20")
graph = generate.contacts(truth, degree = 6, inside = 0.7, ties = 0.5, uneven = 0.5, seed = 3)
text = describe.scenario(truth, graph)
assert.eq(calls(text), ["INITIALIZE", "MERGE"])
for name, rate in [("moves=", 0.03), ("turnover=", 0.02)]:
    assert.near(float(text.split(name)[1].split(",")[0]), rate, 0.3 * rate)
twin = execute(text)["twin"]
fresh = twin(5)[0]
assert.near(stats.mean([a.num_edges / b.num_edges for a, b in zip(fresh, graph)]), 1, 0.1)
assert.eq(twin(5), twin(5))
assert.ne(twin(5)[0], twin(6)[0])
assert.lt(0.2, compare({"louvain": detect.no_smoothing}, {"twin": twin}, reps = 1)[0]["ami"])
