# A million nodes over 100 steps, from generation to a map, with the seconds of each part.
(graph, truth), generating = timed(generate.random_scenario, communities=100000, operations=10000, mu=0.2, external_degree=2, steps=100)
print(graph, round(generating, 1))
method = param("method", "implicit_global")
if method:
    found, detecting = timed(getattr(detect, method), graph)
    print(found, round(detecting, 1))
    scores, scoring = timed(evaluate, graph, truth, found)
    print(scores, round(scoring, 1))
    print(timed(lambda: write(plot.tam({"planted": truth, method: found}), "million.png")))
