package bind

const ExampleGraph = "g = Graph([[(1, 2), (2, 3, 0.5)], [(1, 2), (3, 4)]])\n"

// ExampleBenchmark is small, and runs to the end of its events: on a run cut short, an
// answer that never changes scores best.
const ExampleBenchmark = "graph, truth = generate.random_scenario(communities=6, operations=4, mu=0.2, seed=1)\n"

// ExampleDetection leaves graph, truth and found for an example to use.
const ExampleDetection = ExampleBenchmark + "found = detect.no_smoothing(graph)\n"

const ExampleResultsTable = `t = Table([dict(benchmark=b, method=m, ami=0.9 - 0.01 * (b + 1) * i)` +
	` for b in range(8) for i, m in enumerate(["a", "b", "c"])])` + "\n"

const ExampleStream = `path = write(Table([
    {"from": "Ann", "to": "Bob", "time": "2020-03-13 09:00", "kind": "call"},
    {"from": "Bob", "to": "Cy", "time": "2020-03-13 17:30", "kind": "text"},
    {"from": "Cy", "to": "Ann", "time": "2020-03-14 10:00", "kind": "call"},
]), "calls.csv")
s = read_stream(path)
`

const ExampleTable = `t = Table([dict(mu=mu, method=m, ami=1 - mu * (i + 1)) for mu in [0.1, 0.2] for i, m in enumerate(["a", "b"])])` + "\n"

// ExampleTimelines leaves steps and timelines for an example to use.
const ExampleTimelines = "steps = Communities([[[1, 2, 3], [4, 5, 6]], [[1, 2, 3, 4, 5, 6], [7, 8, 9]], [[1, 2, 3, 4, 5]]])\ntimelines = track(steps)\n"

// ExampleOverlap leaves graph and truth, with overlap, for an example to use.
const ExampleOverlap = "graph, truth = generate.greene(\"switch\", n=300, steps=3, overlap_nodes=30)\n"
