# Prints seeded graphs and truths in full, each under a heading "== name". The tests keep a digest of each.
# Give every generator a case here, with parameters that are not round, so that rounding errors can show.

# Events count only where the generator plants them. Otherwise they are inferred, and inference may be corrected.
def case(name, generated, plants_events=True):
    graph, truth = generated
    print("==", name)
    for t in range(len(graph)):
        print(repr((graph[t].nodes(), graph[t].edges(), truth[t], truth.unknown(t))))
    if plants_events:
        print(repr([(e["step"], e["kind"], e["before"], e["after"]) for e in truth.events()]))

def every_event(**settings):
    s = Scenario(**settings)
    a, b, c, d, e = s.INITIALIZE([5, 8, 17, 6, 10], ["A", "B", "C", "D", "E"])
    s.THESEUS(d, delay=2)
    b = s.MERGE([a, b], "B", delay=3)
    c, small = s.SPLIT(c, ["C", "C1"], [12, 5], delay=4)
    s.MIGRATE_ITERATIVE(b, c, 2)
    s.SHRINK_ITERATIVE(s.CONTINUE(e, delay=2), 3)
    nodes = small.nodes()
    s.ASSIGN([small], [nodes[:3], nodes[3:] + [s.create_node()]], ["X", "Y"])
    born = s.RESURGENCE(s.BIRTH(5, "R", delay=5), death_period=3)
    s.DEATH(s.GROW_ITERATIVE(born, 2), delay=1)
    return s.run()

for variant in ["paper", "tnetwork"]:
    for name, settings in {
        "defaults": {},
        "square root": dict(alpha=0.5, beta=0.25, edges_per_step=3),
        "noise": dict(alpha=0.73, beta=0.11, noise=0.07, edges_per_step=3),
        "dense noise": dict(alpha=1, beta=0.9, noise=0.3, edges_per_step=9),
        "external degree": dict(alpha=0.91, external_degree=1.3, edges_per_step=3),
    }.items():
        case("Scenario %s %s" % (variant, name), every_event(variant=variant, seed=1, **settings))
    for mu in [0, 0.23]:
        case("random_scenario %s %s" % (variant, mu),
             generate.random_scenario(communities=5, operations=3, delay=3, mu=mu, variant=variant, seed=2))
case("random_scenario large", generate.random_scenario(communities=150, mu=0.17, external_degree=2.1, steps=3, seed=3))

case("lfr defaults", generate.lfr(1000, seed=4))
case("lfr exponents", generate.lfr(600, avg_degree=13.7, mu=0.31, tau1=2.37, tau2=1.43, seed=5))
case("lfr overlap", generate.lfr(400, overlap_nodes=40, overlap_memberships=3, seed=6))

for kind in ["grow_shrink", "merge_split", "mixed"]:
    case("granell " + kind, generate.granell(kind, period=12, seed=7))
case("granell sparse", generate.granell("mixed", n=200, p_in=0.113, p_out=0.0071, f=0.37, period=3, seed=8))

SMALL = dict(n=300, avg_degree=8.3, max_degree=17, min_size=15, max_size=40, mu=0.19)
for kind in ["switch", "intermittent", "expand_contract", "birth_death", "merge_split"]:
    case("greene " + kind, generate.greene(kind, steps=4, events=2, seed=9, **SMALL))

for kind in ["expansion", "intermittence", "switch", "merge", "split", "birth", "death", "mixing", "removal"]:
    case("paoletti " + kind, generate.paoletti(kind, steps=12, start=2, end=11, tau=0.13, gamma=3, seed=10, **SMALL))

# Small multiples of 0.13 happen to be exact. Those of these are not, so they show how a weight's sum is rounded.
for kind in ["merge", "split", "birth", "death"]:
    for tau in [0.01, 0.1]:
        case("paoletti %s %s" % (kind, tau), generate.paoletti(kind, steps=14, start=1, tau=tau, seed=13, **SMALL))

case("dsbm", generate.dsbm(n=80, steps=4, k=3, degree=6, seed=14), plants_events=False)
case("bazzi", generate.bazzi(n=60, steps=4, theta=0.7, exponent=2.5, seed=15), plants_events=False)

for scenario in ["random", "snapshots"]:
    case("mosaic " + scenario, generate.mosaic(43, 17.3, 1.9, scenario, alpha=0.73, empty=0.17, noise=0.07, seed=14), plants_events=False)

def resampled():
    graph, truth = generate.random_scenario(communities=5, operations=2, delay=3, mu=0.23, seed=15)
    case("sample", (graph.sample(0.37, seed=16), truth))
    case("shuffled", (graph.shuffled(seed=17), truth))
    case("shuffled sample", (graph.sample(0.07, seed=16).shuffled(seed=17), truth))

resampled()

for simplified in [False, True]:
    case("rdyn %s" % simplified, generate.rdyn(150, 25, avg_degree=13.3, sigma=0.71, decay=0.83, exponent=2.37, arrival=0.3,
                                               departure=0.3, max_events=2, simplified=simplified, seed=14))
case("sengupta", generate.sengupta(200, 25, alpha=1.87, gamma=0.47, size_exponent=2.13, event_rate=0.07, duration=4,
                                   node_rate=0.013, redraw=0.11, sharpness=0.63, seed=15))

print("== random")
for seed in [None, 11]:
    items = list(range(30))
    random.shuffle(items, seed=seed)
    print(repr((items, random.random(seed=seed), random.randint(-5, 1 << 40, seed=seed))))
    print(repr((random.choice(items, seed=seed), random.sample(items, 7, seed=seed))))
random.seed(12)
print(repr([random.uniform(0.1, 0.73) for _ in range(200)]))
case("seed from the stream", generate.lfr(**SMALL))

for name, arguments in [
    ("gauss", (0.3, 1.7)), ("normalvariate", (-4.1, 0.13)), ("lognormvariate", (0.3, 0.7)), ("expovariate", (0.37,)),
    ("paretovariate", (2.3,)), ("betavariate", (0.7, 3.1)), ("gammavariate", (0.13, 1.7)), ("gammavariate", (4.3, 1.7)),
    ("weibullvariate", (1.3, 0.7)), ("triangular", (0.1, 7.3, 1.9)), ("binomialvariate", (40, 0.013)),
    ("binomialvariate", (900, 0.37)), ("poisson", (3.7,)), ("poisson", (170.3,)), ("choices", ([1, 2, 3], [0.1, 0.73, 0.3])),
]:
    print("== random.%s%r" % (name, arguments))
    random.seed(14)
    print(repr([getattr(random, name)(*arguments) for _ in range(200)]))

EXTENDED = dict(redraw=0.37, degree_exponent=2.3, weights=True, directed=True)
for name, value in EXTENDED.items():
    case("random_scenario " + name, generate.random_scenario(mu=0.21, operations=2, delay=2, seed=14, **{name: value}))

def overlapping_scenario():
    s = Scenario(noise=0.03, edges_per_step=5, overlap=True, seed=15, **EXTENDED)
    a, b = s.INITIALIZE([9, 12], ["A", "B"])
    s.MERGE(s.ASSIGN([a, b], [a.nodes(), b.nodes() + a.nodes()[:3]], ["A", "B"]), "A", delay=2)
    return s.run()

case("scenario with overlap", overlapping_scenario())

def every_resampling():
    for name, settings in {"weighted": dict(weights=True), "directed": dict(directed=True)}.items():
        graph, truth = generate.random_scenario(communities=4, operations=2, delay=2, mu=0.23, seed=18, **settings)
        case("sample " + name, (graph.sample(0.37, seed=19), truth))
        case("shuffled " + name, (graph.shuffled(seed=20), truth))
    random.seed(21)
    for name, kind in {"signed": dict(negative="keep"), "two-mode": dict(two_mode=True)}.items():
        steps = [{(random.randint(0, 14), random.randint(15, 29)): None for _ in range(40)} for _ in range(4)]
        weights = [1, 2.5, -1] if name == "signed" else [1, 2.5]
        graph = Graph([[(u, v, random.choice(weights)) for u, v in pairs] for pairs in steps], **kind)
        print("== shuffled and sampled", name)
        print(repr([s.edges() for g in [graph.shuffled(seed=22), graph.sample(0.37, seed=23)] for s in g]))

every_resampling()

def every_flaw_of_contacts():
    _, truth = generate.sengupta(n=60, steps=6, seed=24)
    for name, flaws in {"plain": {}, "flawed": dict(bursts=0.41, ties=0.37, meetings=0.29, uneven=0.53, activity=[1.3, 0.7, 0] * 2)}.items():
        case("contacts " + name, (generate.contacts(truth, 3.1, 0.63, seed=25, **flaws), truth))

every_flaw_of_contacts()

def named_story():
    for name, settings in {"ranked": {}, "sampled": dict(redraw=0.29)}.items():
        s = Scenario(unknown="movers", seed=26, **settings)
        a, b = s.INITIALIZE([["Ann", "Bo", "Cy", "Di", "Ed"], 7], ["A", "B"])
        a, c = s.SPLIT(a, ["A", "C"], [3, ["Di", "Bo"]], duration=4)
        b, a = s.MIGRATE_ITERATIVE(b, a, 3, duration=7)
        s.THESEUS(s.RESURGENCE(b, duration=9), newcomers=["Flo", "Gus"], duration=11)
        case("named story " + name, s.run())

named_story()

def churned():
    _, truth = generate.sengupta(n=60, steps=6, seed=27)
    truth = generate.churn(truth, moves=0.13, turnover=0.07, attendance=[1, 0.61] * 3, seed=28)
    case("churn", (generate.contacts(truth, seed=29), truth))

churned()
