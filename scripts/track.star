# Tracks step communities from files into timelines and events: input='steps.t*.comm' threshold=0.3.
#
# The input is anything that read_communities takes. Without one, the script
# tracks the planted communities of a small benchmark.

input = param("input", "")
threshold = param("threshold", 0.3)
death = param("death", 3)
min_size = param("min_size", 3)
output = param("output", "track")  # the files written start with this
top = param("top", 10)  # how many timelines to print
figure = param("figure", True)
quick = param("quick", False)
QUICK_NOTE = "A quick run (quick=true), on a smaller benchmark." if quick and not input else None

if input:
    steps = read_communities(input)
else:
    print("No input= was given, so this tracks a generated benchmark.")
    steps = generate.greene("merge_split", n=500 if quick else 1000, steps=6, switch=0.05)[1]

timelines = track(steps, threshold, death, min_size=min_size)
print(Table([timelines.counts()]))
print(Table([
    dict(timeline=t.index, significance=t.significance, first=t.observations[0][0], last=t.observations[-1][0], observations=len(t.sizes), size=t.sizes[-1])
    for t in timelines.ranked(top)
]))

print(write(timelines, output + ".timeline"))
print(write(timelines.events(), output + "_events.csv"))
if figure and timelines:
    print(write(plot.alluvial(timelines, caption=QUICK_NOTE), output + ".png"))
