# Six wins out of six have the chance 2 / 2^6.
assert.eq(stats.wilcoxon([2, 4, 6, 8, 10, 12], [1, 2, 3, 4, 5, 6]), dict(statistic = 0, p = 1 / 32))
assert.eq(stats.wilcoxon([0.1 + 0.2], [0.3])["p"], 1)
assert.eq(stats.friedman([[1, 1, 1]])["p"], 1)
assert.fails(lambda: stats.wilcoxon([1], [1, 2]), "must be paired")
assert.fails(lambda: stats.friedman([[1, 2, 3], [1, 2]]), "row 1 has 2 scores")

# Holm multiplies the least of three p-values by 3, and the others cannot be lower.
steady = Table([dict(benchmark = b, method = m, x = -i * (b + 1)) for b in range(8) for i, m in enumerate(["a", "b", "c"])])
assert.eq(stats.ranks(steady, "x")["pairs"]["holm"], [3 / 128] * 3)
assert.eq(stats.ranks(steady, "x", alpha = 0.01)["groups"], [["a", "b", "c"]])
assert.eq(stats.ranks(steady, "x", higher_is_better = False)["ranks"]["method"], ["c", "b", "a"])

def runs(method, setting, *xs):
    return [
        dict(benchmark = "p", method = method, setting = setting, rep = rep, x = x, status = "ok" if x else "failed")
        for rep, x in enumerate(xs)
    ]

results = Table(runs("a", "default", 1, 3) + runs("a", "tuned", 6, 8) + runs("b", "default", 5, 7) + runs("c", "default", 9, None))
assert.eq(stats.ranks(results, "x")["ranks"]["method"], ["a", "b", "c"])
assert.eq(stats.ranks(results, "x")["ranks"]["failed"], [0, 0, 1])
assert.eq(stats.ranks(results, "x", setting = "default")["ranks"]["method"], ["b", "a", "c"])
assert.fails(lambda: stats.ranks(results, "x", setting = "tund"), "no row has the setting")

# Student's quantile for one degree of freedom is 12.706 at 95%, and 1 at 50%.
assert.contains(str(results.paper("benchmark", "method", "x", digits = 1)), "| p | **7.0** ± 12.7 | 6.0 ± 12.7 | failed |")
lowest = results.paper("method", "setting", "x", digits = 0, level = 0, higher_is_better = False)
assert.contains(contents(write(lowest, "t.md")), "| a | **2** | **7** |\n| b | 6 | – |")
assert.contains(contents(write(lowest, "t.tex")), "\\midrule\na & $\\mathbf{2}$ & $\\mathbf{7}$ \\\\\nb & $6$ & -- \\\\")
close = Table([dict(m = "*a|", x = -0.001), dict(m = "b", x = 0.001)]).paper("m", values = "x", digits = 2)
assert.contains(str(close), "| \\*a\\| | **0.00** |\n| b | **0.00** |")

spread = results.where(method = "b").summary(by = "method", level = 0.5)
assert.eq(spread.columns, ["method", "x", "x_n", "x_std", "x_low", "x_high"])
assert.eq([round(spread[0][name], 6) for name in spread.columns[1:]], [6, 2, 1.414214, 5, 7])
assert.eq(results.summary(by = ["method", "setting"])["rep"], [None] * 4)
assert.eq(results.summary(by = "method", stat = "count")["rep"], [4, 2, 2])

left = Table([dict(k = 1, x = 10), dict(k = 2, x = 20)])
right = Table([dict(k = 1.0, x = 3), dict(k = 1, x = 4)])
assert.eq(list(left.join(right, on = "k")), [dict(k = 1, x = 10, x_right = 3), dict(k = 1, x = 10, x_right = 4)])
assert.eq(left.join(right, on = "k", how = "left")["x_right"], [3, 4, None])
assert.fails(lambda: left.join([dict(z = 1)]), "no column in common")
computed = left.with_columns(x = lambda row: -row["x"], y = lambda row: row["x"] * row["k"], z = "c", w = [5, 6])
assert.eq(list(computed.sort("k", reverse = True)[:1]), [dict(k = 2, x = -20, y = -40, z = "c", w = 6)])
assert.eq(left["x"], [10, 20])
assert.fails(lambda: left.with_columns(y = [1]), "has 1 cells, but the table has 2 rows")

# An interval is cut only where the column's range is known. SciPy gives 0.11 ± 0.40894.
def ends(column, values = [0.01, 0.02, 0.30]):
    row = Table([{"m": "a", column: v} for v in values]).summary(by = "m", intervals = True)[0]
    return row[column + "_low"], row[column + "_high"]

[assert.near(ends(column)[0], -0.29894, 1e-5) for column in ["gain", "ami", "score"]]
[assert.eq(ends(column)[0], 0) for column in ["nmi", "seconds"]]
assert.eq(ends("lami", [0.7, 0.98, 0.99])[1], 1)
assert.near(ends("accuracy", [1, 2, 30])[0], -29.894, 1e-3)
