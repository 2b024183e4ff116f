# Accuracy near the limit of detectability (Ghasemian et al., 2016). It needs Python with numpy.
# From the root of the repository: theseus run docs/examples/limit.star --allow-exec --out out

python = param("python", "python3")
reps = param("reps", 3)
signals = param("signal", [0.05, 0.1, 0.15, 0.22, 0.33, 0.5, 1.0, 2.0])  # degree × λ²
omegas = param("omega", [0.5, 1.0, 2.0, 4.0, 8.0])
N, STEPS, K, DEGREE, ETA = 500, 30, 4, 8, 0.9

def trial(signal, rep):
    lam = math.sqrt(signal / DEGREE)
    epsilon = (1 - lam) / (1 + (K - 1) * lam)
    graph, truth = generate.dsbm(n=N, steps=STEPS, k=K, degree=DEGREE, eta=ETA, epsilon=epsilon)
    oracle = [python, "docs/examples/oracle.py", "{graph}", "{out}", "{seed}"]
    oracle += [str(value) for value in (N, STEPS, K, DEGREE, ETA, lam)]

    # Transversal is given an advantage: the truth picks its ω, for each graph anew.
    transversal = max([score.ami(truth, detect.transversal(graph, omega)) for omega in omegas])
    return [
        dict(method="oracle", ami=score.ami(truth, detect.external(graph, oracle, match=False))),
        dict(method="auto", ami=score.ami(truth, detect.auto(graph))),
        dict(method="transversal, best ω", ami=transversal),
        dict(method="no_smoothing", ami=score.ami(truth, detect.no_smoothing(graph))),
    ]

results = sweep(trial, {"signal": signals, "rep": range(reps)})
for row in results.summary(by=["signal", "method"]):
    print(row["signal"], row["method"], round(row["ami"], 3))

limits = {"whole sequence": (1 - ETA * ETA) / (1 + ETA * ETA), "one step": 1}
figure = plot.lines(
    results, "signal", "ami", by="method", level=0, log_x=True, x_marks=limits,
    x_label="signal (degree × λ²), with the limits of detectability dashed", y_label="accuracy (AMI)",
)
write(figure, "limit.png")
