# The values on the right are Python's.
assert.eq([round(0.5), round(1.5), round(-2.5), round(2.675, 2), round(1234, -2), round(7, 1)], [0, 2, -2, 2.67, 1200, 7])
assert.eq([type(round(1.0)), type(round(1.0, 0))], ["int", "float"])
assert.eq([sum([]), sum([1, 2.5]), sum([True, True]), sum([[1], [2]], [])], [0, 3.5, 2, [1, 2]])
for value, spec, want in [
    (2 / 3, ".3f", "0.667"), (5, ".1f", "5.0"), (1234567.891, ",.2f", "1,234,567.89"), (-42, "06d", "-00042"), (0.256, ".1%", "25.6%"),
    (12345.678, ".2e", "1.23e+04"), (0.00001234, "g", "1.234e-05"), (100.0, ".4", "100.0"), (3, "+", "+3"), (255, "x", "ff"),
    ("ab", "*^5", "*ab**"), ("ab", ">4", "  ab"), ("abc", "5.2", "ab   "), (float("inf"), "6.2f", "   inf"), (1.5, "", "1.5"),
]:
    assert.eq(format(value, spec), want)
assert.fails(lambda: format(1.5, "d"), "cannot format")
assert.fails(lambda: format(1, "%.3f"), "not a format specification")

random.seed(3)
draws = [random.randint(1, 3) for _ in range(60)]
random.seed(3)
assert.eq(draws, [random.randint(1, 3) for _ in range(60)])
assert.eq(set(draws), set([1, 2, 3]))
assert.eq(sorted(random.sample(range(9), 9)), list(range(9)))
assert.eq(len(set(random.sample(range(1 << 60), 50))), 50)
items = list(range(30))
random.shuffle(items)
assert.ne(items, sorted(items))
assert.eq((sorted(items), random.choice(set([4])), random.random(seed = 1)), (list(range(30)), 4, random.random(seed = 1)))
assert.fails(lambda: random.choice([]), "no items")

loop = []
loop.append(struct(x = loop, y = (1,)))
assert.eq(str(loop), "[struct(x = [...], y = (1,))]")
assert.eq("%s" % loop[0], "struct(x = [struct(...)], y = (1,))")
assert.eq(struct(a = 1) + struct(b = 2), struct(a = 1, b = 2))
assert.eq(json.encode(struct(a = {"b": set([1])})), '{"a":{"b":[1]}}')
assert.fails(lambda: list(range(1 << 62)), "items asked for")
assert.eq(zip(range(1 << 62), ["a"]), [(0, "a")])
assert.eq(timed(dict, fn = 1)[0], {"fn": 1})
