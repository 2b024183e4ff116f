# Communities equal to the truth have perfect event scores, though they lack its record of events.

def copy(truth, step = lambda t: t):
    return Communities([dict(truth[step(t)].items() + [(None, truth.unknown(step(t)))]) for t in range(len(truth))])

def check(name, truth):
    same = copy(truth)
    assert.eq(same, truth)
    planted = [e for e in truth.events() if e["kind"] != "continuation"]
    for tolerance in [0, 2]:
        scores = score.events(truth, same, tolerance = tolerance)
        assert.eq((name, [row for row in scores if (row["f1"], row["lag"]) != (1, 0)]), (name, []))
        assert.eq(sum([row["matched"] for row in scores]), len(planted))

    # An answer that never changes finds nothing.
    frozen = score.events(truth, Communities([truth[0]] * len(truth)))
    assert.eq((name, [row for row in frozen if row["matched"] > 0]), (name, []))

EVENTS = {
    "birth": lambda s, a, b: s.BIRTH(6, delay = 3),
    "death": lambda s, a, b: s.DEATH(a, delay = 3),
    "merge": lambda s, a, b: s.MERGE([a, b], "B", delay = 3),
    "split": lambda s, a, b: s.SPLIT(b, ["B", "C"], [12, 8], delay = 3),
    "theseus": lambda s, a, b: s.THESEUS(a, delay = 3),
    "resurgence": lambda s, a, b: s.RESURGENCE(a, delay = 3),
    "grow": lambda s, a, b: s.GROW_ITERATIVE(b, 4, delay = 3),
    "shrink": lambda s, a, b: s.SHRINK_ITERATIVE(b, 4, delay = 3),
    "migrate": lambda s, a, b: s.MIGRATE_ITERATIVE(a, b, 4, delay = 5),
    "migrate one": lambda s, a, b: s.MIGRATE_ITERATIVE(b, a, 1, delay = 5),
    "swap": lambda s, a, b: s.ASSIGN([a, b], [a.nodes()[2:] + b.nodes()[:2], a.nodes()[:2] + b.nodes()[2:]], ["A", "B"], delay = 3),
}

def planted(event):
    s = Scenario(seed = 1)
    event(s, *s.INITIALIZE([10, 20], ["A", "B"]))
    return s.run()[1]

def every_generator():
    for name, event in EVENTS.items():
        check(name, planted(event))
    for variant in ["paper", "tnetwork"]:
        check(variant, generate.random_scenario(operations = 6, variant = variant, seed = 1)[1])
    for kind in ["grow_shrink", "merge_split", "mixed"]:
        check(kind, generate.granell(kind, period = 20, seed = 1)[1])
    for kind in ["switch", "intermittent", "expand_contract", "birth_death", "merge_split"]:
        check(kind, generate.greene(kind, n = 1000, steps = 4, seed = 1)[1])
    for kind in ["expansion", "intermittence", "switch", "merge", "split", "birth", "death", "mixing", "removal"]:
        check(kind, generate.paoletti(kind, n = 300, steps = 20, start = 5, end = 15, tau = 0.1, seed = 1)[1])

every_generator()

# A late migration has its lag, and is missed beyond the tolerance.
truth = planted(EVENTS["migrate one"])
def padded(before, after):
    return [truth[0]] * before + [truth[-1]] * after

s = Scenario(seed = 1)
a, b = s.INITIALIZE([10, 20], ["A", "B"])
s.MIGRATE_ITERATIVE(b, a, 1, delay = 5)
longer = s.run(steps = len(truth) + 10)[1]
late = Communities(padded(len(truth) + 1, 9))
assert.eq([(row["kind"], row["f1"], row["lag"]) for row in score.events(longer, late)], [("migration", 1, 2)])
assert.eq(score.events(longer, late, tolerance = 1)[0]["matched"], 0)

# Moving another node is not the migration.
stayed = truth[-1]["B"][0]
other = {"A": truth[0]["A"] + [stayed], "B": [node for node in truth[0]["B"] if node != stayed]}
assert.eq(score.events(truth, Communities([truth[0]] * (len(truth) - 1) + [other]))[0]["matched"], 0)
