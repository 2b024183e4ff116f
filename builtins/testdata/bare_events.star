# The bare names of events act on whichever scenario is called my_scenario there.

BIRTH(3, "first")
my_scenario = Scenario(seed = 1)
MERGE(INITIALIZE([4, 5], ["A", "B"]), "B", delay = 2)
assert.eq(list(my_scenario.run()[1][-1]), ["B"])

def local(size):
    my_scenario = Scenario(seed = 1)
    [INITIALIZE([size]) for _ in range(1)]
    return {"nodes": len(my_scenario.run()[0].nodes())}

assert.eq(sweep(local, {"size": [6, 7]})["nodes"], [6, 7])
assert.eq(len(my_scenario.run()[0].nodes()), 9)
assert.fails(lambda: sweep(lambda size: BIRTH(size), {"size": [3]}), "cannot change a scenario that they share")
assert.eq(notes(), "")

def captured():
    my_scenario = Scenario()
    BIRTH(3)
    return lambda: my_scenario

assert.fails(captured, "write my_scenario. before")

def named_otherwise():
    s = Scenario()
    s.run()

named_otherwise()
assert.contains(notes(), "this scenario has no events: bare names such as MERGE act on my_scenario")
