# Durations, named nodes and unknown="movers", under every way of drawing edges.
VARIANTS = [{}, dict(variant = "tnetwork"), dict(external_degree = 1), dict(edges_per_step = 3), dict(noise = 0.1), dict(redraw = 0.3),
            dict(degree_exponent = 2.5), dict(weights = True), dict(directed = True), dict(overlap = True)]
EVENTS = {
    "BIRTH": lambda s, a, b, when: s.BIRTH(4, "C", **when),
    "DEATH": lambda s, a, b, when: s.DEATH(a, **when),
    "MERGE": lambda s, a, b, when: s.MERGE([a, b], "B", **when),
    "SPLIT": lambda s, a, b, when: s.SPLIT(b, ["B", "C"], [6, 3], **when)[0],
    "ASSIGN": lambda s, a, b, when: s.ASSIGN([a, b], [a.nodes()[2:] + b.nodes()[:2], b.nodes()[2:]], ["A", "B"], **when)[0],
    "GROW": lambda s, a, b, when: s.GROW_ITERATIVE(a, 4, **when),
    "SHRINK": lambda s, a, b, when: s.SHRINK_ITERATIVE(b, 4, **when),
    "MIGRATE": lambda s, a, b, when: s.MIGRATE_ITERATIVE(b, a, 4, **when)[0],
    "MIGRATE with waits": lambda s, a, b, when: s.MIGRATE_ITERATIVE(b, a, 4, wait_step = 2, **when)[0],
    "THESEUS": lambda s, a, b, when: s.THESEUS(a, **when)[1],
    "RESURGENCE": lambda s, a, b, when: s.RESURGENCE(a, **when),
    "CONTINUE": lambda s, a, b, when: s.CONTINUE(a, **when),
}

def story(event, when, sizes = [6, 9], **settings):
    s = Scenario(seed = 1, **settings)
    a, b = s.INITIALIZE(sizes, ["A", "B"])
    return s, EVENTS[event](s, a, b, when)

def labels(step):
    return {node: label for label, nodes in step.items() for node in nodes}

def check_written(s):
    again = execute(contents(write(s, "story.star")))
    assert.eq(((again["graph"], again["truth"]), str(again["s"])), (s.run(), str(s)))

for settings in VARIANTS:
    for event in EVENTS:
        slow = story(event, {}, **settings)[0].run()
        for duration in [1, 2, 13]:
            if event == "RESURGENCE" and duration == 1:
                continue
            s, result = story(event, dict(t = 10, duration = duration), **settings)
            graph, truth = s.run()
            assert.eq((event, len(graph), truth[9], truth[-1]), (event, 10 + duration, truth[0], slow[1][-1]))
            assert.eq(graph[-1].num_nodes, slow[0][-1].num_nodes)
            if event != "CONTINUE":
                assert.ne(truth[-2:-1], truth[-1:])
            if not settings:
                assert.eq(graph[-1], slow[0][-1])

            # With "movers" the edges are the same, and whoever ends as they began is known throughout.
            same, fewer = s.run(unknown = "movers")
            assert.eq((same, fewer[-1]), (graph, truth[-1]))
            first, last = labels(truth[0]), labels(truth[-1])
            for t in range(len(truth)):
                known = labels(fewer[t])
                assert.eq(sorted(list(known) + fewer.unknown(t)), graph[t].nodes())
                assert.eq(known | labels(truth[t]), known)
                if event != "RESURGENCE":
                    assert.eq([node for node in first if first[node] == last.get(node) and known.get(node) != first[node]], [])

        s.BIRTH(1, "next", triggers = result)
        assert.eq(len(s.run()[0]), 11 + duration)
        if event in ["SPLIT", "THESEUS"] or not settings:
            check_written(s)

        # Names change nothing else, although these come in the opposite order.
        if "noise" not in settings and event not in ["ASSIGN", "BIRTH", "GROW", "THESEUS"]:
            name = lambda node: "n%d" % (14 - node)
            graph, truth = story(event, {}, [[name(i) for i in range(6)], [name(i) for i in range(6, 15)]], **settings)[0].run()
            ends = lambda u, v: (u, v) if "directed" in settings else tuple(sorted([u, v]))
            for t in [0, len(graph) // 2, -1]:
                assert.eq(labels(truth[t]), {name(node): label for node, label in labels(slow[1][t]).items()})
                assert.eq(sorted([(ends(u, v), w) for u, v, w in graph[t].edges()]),
                          sorted([(ends(name(u), name(v)), w) for u, v, w in slow[0][t].edges()]))

# The 54 edges of a merge of cliques come evenly, and a slow migration hides one mover at a time.
graph, truth = story("MERGE", dict(duration = 6), alpha = 1, beta = 0, unknown = "movers")[0].run()
assert.eq([step.num_edges for step in graph], list(range(51, 106, 9)))
assert.eq((truth.unknown(1), truth[1]), (list(range(6)), {"B": list(range(6, 15))}))
truth = story("MIGRATE", dict(duration = 12), unknown = "movers")[0].run()[1]
assert.eq([len(truth.unknown(t)) for t in range(13)], [0] + [1, 1, 0] * 4)

s = Scenario(seed = 1)
a, b = s.INITIALIZE([3, 3], duration = 5)
s.MERGE([s.CONTINUE(a, duration = 4), b], duration = 1)
assert.eq([len(step) for step in s.run()[1]], [2] * 9 + [1])

def club(**settings):
    s = Scenario(seed = 1, **settings)
    return [s] + s.INITIALIZE([["Ann", "Bo", "Cy", "Di"], ["Ed", "Flo"]], ["A", "B"])

s, a, b = club()
a, c = s.SPLIT(a, ["A", "C"], [2, ["Di", "Ann"]])
assert.eq((a.nodes(), c.nodes()), (["Bo", "Cy"], ["Ann", "Di"]))
a, b = s.MIGRATE_ITERATIVE(a, b, ["Cy"])
b = s.SHRINK_ITERATIVE(s.GROW_ITERATIVE(b, ["Gus"]), ["Ed"])
s.BIRTH(["Ed", "Hal"], "E", triggers = b)
s.THESEUS(c, ["Ann"], newcomers = ["Ivy"], label = "old")
s.ASSIGN([a], [["Bo", s.create_node("Jo")]], ["A"])
assert.eq(s.run()[1][-1], {"A": ["Bo", "Jo"], "B": ["Cy", "Flo", "Gus"], "C": ["Di", "Ivy"], "E": ["Ed", "Hal"], "old": ["Ann"]})
check_written(s)

# A call that failed, as at the prompt, leaves no trace. Names stay text.
HOSTILE = ['"); fail("', "a\nfail()", "\\", "s", "for", "é\u202e"]
s = ComScenario(unknown = "movers")
a, b = s.INITIALIZE([HOSTILE[:4], range(3)], [1, 2])
assert.fails(lambda: s.BIRTH(["Jo", "Jo"], "text"), "twice")
assert.fails(lambda: s.SPLIT(a, sizes = [["Jo"], 3]), "not in community")
a, c = s.SPLIT(a, [1, 3], [2, 2])
check_written(s)
for label in HOSTILE:
    s.BIRTH(2, label, triggers = (a, c))
s.ASSIGN(comsBefore = [b], comsAfter = ["B", "C"], splittingOut = [b, {s.create_node(HOSTILE[5]): 1, s.create_node(): 2}])
check_written(s)
INITIALIZE([5, 6])
check_written(my_scenario)

# A node without a name takes a number that no other has.
s = Scenario()
a, b = s.INITIALIZE([2, [3, 1]])
assert.eq((a.nodes(), b.nodes(), s.create_node()), ([2, 4], [1, 3], 5))

def mistake(make, message, **settings):
    def attempt():
        s, a, b = club(**settings)
        make(s, a, b)
        s.run()
    assert.fails(attempt, message)

mistake(lambda s, a, b: s.BIRTH(["Ann"]), 'node "Ann" would be in two live communities at step 1')
mistake(lambda s, a, b: s.BIRTH(["Ann"]), 'node "Ann" would be in two live communities at step 1', redraw = 0.5)
mistake(lambda s, a, b: s.BIRTH(["Jo", "Jo"]), 'node "Jo" is given twice')
mistake(lambda s, a, b: s.BIRTH([]), "the list of nodes is empty")
mistake(lambda s, a, b: s.BIRTH("Jo"), "or a list of nodes")
mistake(lambda s, a, b: s.GROW_ITERATIVE(a, ["Bo"]), 'node "Bo" is already in community "A"')
mistake(lambda s, a, b: s.MIGRATE_ITERATIVE(a, b, ["Ed"]), 'node "Ed" is not in community "A"')
mistake(lambda s, a, b: s.SPLIT(a, ["A", "C"], [["Ann", "Bo"], ["Bo", "Di"]]), 'node "Bo" is given twice')
mistake(lambda s, a, b: s.SPLIT(a, ["A", "C"], [["Ann"], ["Bo"]]), "sizes add up to 2, want 4")
mistake(lambda s, a, b: s.ASSIGN([a], [["Anne"]]), 'node "Anne" does not exist')
mistake(lambda s, a, b: s.create_node("Ann"), 'node "Ann" exists already')
mistake(lambda s, a, b: s.THESEUS(a, 2, newcomers = ["Jo"]), "one name for each node, 2 in all, but got 1")
mistake(lambda s, a, b: s.THESEUS(a, duration = 3, rebuild = 3), "rebuild is 3")
mistake(lambda s, a, b: s.RESURGENCE(a, 5, duration = 6), "duration is 6, want 7 or more")
mistake(lambda s, a, b: s.DEATH(a, duration = 0), "duration: got 0")
mistake(lambda s, a, b: s.DEATH(a, duration = 1000000000000), "steps asked for")
mistake(lambda s, a, b: [s.MERGE([a, b], "A", duration = 9), s.DEATH(s.BIRTH(2, "A", duration = 1))], 'label "A" would be on two', unknown = "movers")
mistake(lambda s, a, b: write(s, "story.csv"), "a Scenario")
