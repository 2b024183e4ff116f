# Under strong coupling, no answer found at another omega scores better by that coupling's objective.

def check(graph):
    omegas = [0.5, 2, 5, 50]
    found = {omega: detect.transversal(graph, omega=omega, seed=1) for omega in omegas}
    for omega in omegas[1:]:
        scores = {other: score.multislice_modularity(graph, found[other], omega=omega) for other in omegas}
        if scores[omega] < max(scores.values()) - 1e-4:
            fail("at omega", omega, "the answers score", scores)

check(generate.random_scenario(mu=0.2, steps=12, seed=1)[0])
check(generate.granell("mixed", steps=20, seed=3)[0])
