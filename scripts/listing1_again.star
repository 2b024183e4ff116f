# Plant Listing 1 of Cazabet et al. (2020), and write it down again from its edges alone.

s = Scenario(alpha=0.9, beta=0.05, noise=0.01)  # the paper's sharp setting
A, B, C, T = s.INITIALIZE([5, 8, 20, 8], ["A", "B", "C", "T"])
s.THESEUS(T, delay=20)
B = s.MERGE([A, B], "B", delay=30)
C, C1 = s.SPLIT(C, ["C", "C1"], [15, 5], delay=75)
C, C2 = s.SPLIT(C, ["C", "C2"], [10, 5], delay=40)
s.MERGE([C2, B], "B", delay=20)
R = s.BIRTH(5, "R", delay=25)
for _ in range(3):
    R = s.RESURGENCE(R, delay=10)
R = s.GROW_ITERATIVE(R, 5, delay=4)
s.DEATH(R, delay=10)
graph, truth = s.run()

found = detect.auto(graph)
script = describe.scenario(found, graph)

def events(text):
    """Returns the kind and the text of each event in a script."""
    lines = [line.strip() for line in text.replace(",\n        ", ", ").splitlines() if not line.startswith("#")]
    calls = [(line.split("s.")[1].split("(")[0], line) for line in lines if "s." in line]
    return [(kind, line) for kind, line in calls if kind.isupper()]

# Beside each planted event goes the next one of its kind that was found.
rows, rest = [], events(script)
for kind, line in events(s.script()):
    match = [event for event in rest if event[0] == kind][:1]
    rest = [event for event in rest if event not in match]
    rows.append(dict(planted=line, found=match[0][1] if match else ""))
summary = "%d of %d events came back, and %d were added." % (len([row for row in rows if row["found"]]), len(rows), len(rest))
table = Table(rows + [dict(planted="", found=line) for _, line in rest])
print(table)
print(summary)

page = report("Listing 1, found again", summary, table, (graph, {"planted": truth, "found": found}))
print("Wrote", ", ".join([write(s, "listing1-planted.star"), write(script, "listing1-found.star"), write(page, "listing1-again.html")]))
