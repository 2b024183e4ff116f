# Granell et al. (2015), figures 3 and 4 and table I: multislice modularity on three periodic benchmarks.
#
# The paper shows one draw of each benchmark. So do the figures here; the table
# has the mean and the range of many, to tell chance from disagreement.

quick = param("quick", False)
n = param("n", 32)
p_in = param("p_in", 0.5)
p_out = param("p_out", 0.05)
f = param("f", 0.5)
period = param("period", 100)
omegas = param("omegas", [0.0, 0.5, 2.0])
windows = param("windows", [1, 2, 5])
measure = param("measure", "nvi")  # the paper's supplement has "nmi" and "jaccard"
reps = param("reps", 5 if quick else 100)
QUICK_NOTE = "A quick run (quick=true)." if quick else None

KINDS = ["grow_shrink", "merge_split", "mixed"]

# By omega and window, in the order of KINDS.
TABLE_I = {
    (0, 1): (0.0065, 0.0851, 0.0015),
    (0, 2): (0.0201, 0.2146, 0.0015),
    (0, 5): (0.0658, 0.4427, 0.0016),
    (0.5, 1): (0.0023, 0.0808, 0.0014),
    (0.5, 2): (0.0067, 0.2019, 0.0014),
    (0.5, 5): (0.0242, 0.4278, 0.0015),
    (2, 1): (0.0006, 0.0878, 0.0023),
    (2, 2): (0.0005, 0.1113, 0.0024),
    (2, 5): (0.0006, 0.1922, 0.0029),
}
as_published = (n, p_in, p_out, f, period, measure) == (32, 0.5, 0.05, 0.5, 100, "nvi")

if reps < 1:
    fail("reps is %d, want at least 1" % reps)

def solve(kind):
    graph, truth = generate.granell(kind, n=n, p_in=p_in, p_out=p_out, f=f, period=period)
    return truth, {omega: detect.multislice(graph, omega=omega) for omega in omegas}

def trial(kind, draw):
    truth, found = solve(kind)
    return [
        dict(omega=omega, window=window, error=score.squared_error(truth, found[omega], measure, window))
        for omega in omegas
        for window in windows
    ]

results = sweep(trial, {"kind": KINDS, "draw": range(reps)})
write(results, "granell.csv")

def table_row(kind, omega, window):
    errors = results.where(kind=kind, omega=omega, window=window)["error"]
    row = dict(kind=kind, omega=omega, window=window, mean=stats.mean(errors), lowest=min(errors), highest=max(errors))
    if as_published and (omega, window) in TABLE_I:
        row["paper"] = TABLE_I[omega, window][KINDS.index(kind)]
    return row

table = Table([table_row(kind, omega, window) for kind in KINDS for omega in omegas for window in windows])
caption = "Table I: squared error of the windowed %s, over %d draws" % (measure.upper(), reps)
print(caption)
print(table)
write(table, "granell_table1.csv")

maps, curves = [], []
for kind in KINDS:
    truth, found = solve(kind)
    panels = {"planted": truth}
    for omega in omegas:
        method = "ω = " + format(omega, "g")
        panels[method] = found[omega]
        for window in windows:
            values = score.windowed(truth, found[omega], measure, window)
            curves += [dict(panel="%s, window %d" % (kind, window), method=method, step=t, value=value) for t, value in enumerate(values)]
    maps.append(plot.tam(panels, title="Figure 3: " + kind, columns=2, caption=QUICK_NOTE))
    write(maps[-1], "granell_figure3_%s.png" % kind)

lines = plot.lines(
    Table(curves), "step", "value", by="method", panels="panel", share_y=False, columns=len(windows),
    y_label=measure.upper(), title="Figure 4: found against planted, in windows of steps", caption=QUICK_NOTE,
)
write(lines, "granell_figure4.png")
print(write(report("Periodic benchmarks (Granell et al., 2015)", "# " + caption, table, lines, *maps), "granell.html"))
