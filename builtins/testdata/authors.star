# Multislice modularity beside its authors' programs, on the graphs for which their results are stored.
folder = shared("reference/authors/outputs")
suite = suites.standard()

def shortfall(program, detector):
    differences = []
    for name in ["greene_merge_split", "cazabet_sharp"]:
        for seed in range(1, 6):
            graph, truth = suite[name](seed)
            theirs = read_communities("%s/%s/%s%s.csv.gz" % (folder, program, name, "" if seed == 1 else "@%d" % seed))
            differences.append(score.lami(truth, theirs) - score.lami(truth, detector(graph, seed = 1)))
    return max(stats.mean(differences[:5]), stats.mean(differences[5:]))

assert.lt(shortfall("genlouvain_w0.5", detect.transversal), 0.01)
assert.lt(shortfall("itermodmax", detect.pamfil), 0.01)
