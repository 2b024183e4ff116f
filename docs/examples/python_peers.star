# leidenalg's temporal method and igraph's Infomap on the leaderboard's suite. From the root of the repository:
#     theseus run docs/examples/python_peers.star --allow-exec
python, file = param("python", "python3"), "docs/examples/python_peers.py"
methods = {
    "leidenalg": detect.python(file + ":temporal_leiden", python, library="igraph", match=False),
    "infomap": detect.python(file + ":infomap", python, library="igraph", per_step=True),
}
results = compare(methods, suite=param("suite", "standard"), reps=param("reps", 1))
write(results.select("benchmark", "method", "status", "score", "seconds", "message"), "-")
