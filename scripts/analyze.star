# Find, describe and draw the communities of your own temporal network: input=FILE.
#
# `theseus analyze FILE` runs this script, and docs/analyse.md explains its answers.

path = param("input", "")
chosen_method = param("method", "")  # any dynamic detector of `theseus doc detect`; its arguments may follow
truth_path = param("truth", "")  # a file of known communities, to score against
if not path:
    fail("name the network to read: theseus analyze FILE [nodes=FILE] [window=1h] [method=NAME] [truth=FILE]")
method = chosen_method or "auto"
detector = getattr(detect, method)

# Every argument of read_graph may be given, for what the file does not settle.
layout = params_for(read_graph)
truth_layout = params_for(read_communities, prefix="truth_")
options = {name: value for name, value in params_for(detector).items() if name not in layout}
check_params()

STEP_ARGUMENTS = ["window", "step", "keep_empty", "origin", "cumulative"]
FEW_TIMES = 10  # a file with no more distinct times than this is already in steps
HUGE = 2000000  # rows, above which the shuffle and the GEXF file cost more than they are worth
STRONG_GAIN = 0.25  # nats an edge, as for detect.auto
FOLDS = 5  # of score.prediction, each of which runs the method once
LONG_PAUSE = 0.05  # of the whole period
CONCENTRATED = 0.4  # of the rows, in the busiest 5% of the pairs
MATCHES, PARTLY_MATCHES = 0.7, 0.3  # agreement of an attribute with the groups
WHOLE_LIFE = 0.9  # of the steps, from which a group's first and last times are not worth telling
MAIN_SHARE = 0.8  # of the time that nodes spend in groups
SURE = 0.9  # the confidence from which a label counts as sure
TOLD, GROUPS_TOLD, CHANGES_TOLD = 3, 10, 5  # how many are told in words
IN_LEGEND = 15  # groups that the picture names
LISTED = 50  # rows of a table in the report
SAMPLED_ROWS = 200  # the first rows, in which unused columns are searched for the names of nodes
ROLES = ["source", "target", "time", "end", "weight", "removes"]  # the keys of a stream's row that the analysis uses

KIND_WORDS = {
    "merge": "groups merge",
    "split": "a group splits",
    "move": "nodes move",
    "leave": "nodes leave",
    "arrive": "nodes arrive",
    "birth": "a group appears",
    "death": "a group disappears",
    "silence": "a pause follows",
}

def number(n):
    return format(n, ",d")

def counted(n, noun):
    return "%s %s%s" % (number(n), noun, "" if n == 1 else "s")

def percent(share):
    return format(share, ".0%")

def listed(items):
    """Joins the items into a phrase, with semicolons if a name such as "Roe, Ann" has a comma of its own."""
    items = [str(item) for item in items]
    if any(["," in item for item in items]):
        return "; ".join(items)
    return " and ".join([", ".join(items[:-1]), items[-1]]) if len(items) > 1 else "".join(items)

def note(text):
    return {"note": text}

def folded(title, *parts):
    return {"details": title, "parts": list(parts)}

answers = {}

def answer(topic, question, sentences, details = [], leading = 1):
    """Prints the sentences now, and keeps them for the report, which opens with the leading ones."""
    print("\n" + question)
    for sentence in sentences:
        print("  " + sentence)
    answers[topic] = struct(
        finding=(question, " ".join(sentences[:leading])),
        parts=["# " + question, {"bullets": sentences}] + details,
    )

# ---- Reading, and the window

stream = read_stream(path, **{name: value for name, value in layout.items() if name not in STEP_ARGUMENTS})
facts = stream.summary()
huge = facts["rows"] > HUGE
steps = {name: value for name, value in layout.items() if name in STEP_ARGUMENTS}
windows = None
if steps.get("window") == "auto" or "window" not in steps and "step" not in steps and facts["times"] > FEW_TIMES:
    windows = describe.windows(stream)
    steps["window"] = windows[0]["window"]
    is_duration = steps["window"] and steps["window"][0].isdigit()
    if is_duration and "first_day" in facts:
        steps.setdefault("origin", facts["first_day"])  # so that steps start at 09:00, and not at 08:40:20
graph = stream.graph(**steps)
if facts["rows"] == 0:
    fail("%s has no row that links two nodes. If it describes the nodes, pass it as nodes= beside the network; " % path +
         "otherwise say with columns= which columns are the source and the target")
when = graph.time_labels
attributes = [name for name in graph.attributes.columns if name != "node"]

unused_columns = [name for name in stream.columns if name not in ROLES]

def columns_that_name_nodes():
    """Returns the unused columns in which most cells are names of nodes, as in e-mails with a column for copies."""
    # Numbers are left out, because a count or a rating often equals some node's number by chance.
    node_names = set([node for node in graph.nodes() if not str(node).isdigit()])
    rows = []
    for row in stream:
        rows.append(row)
        if len(rows) == SAMPLED_ROWS:
            break
    suspects = []
    for column in unused_columns:
        cells = [row[column] for row in rows if row[column] not in [None, ""]]
        matches = [cell for cell in cells if cell in node_names]
        if 2 * len(matches) > len(cells):
            suspects.append(column)
    return suspects

def reading_warnings():
    """Returns a sentence for each sign that the file was not read as its author meant."""
    warnings = []
    lists = [node for node in graph.nodes() if ";" in str(node) or str(node).count("@") > 1]
    if lists:
        warnings.append('Check the file: what looks like a list of names, such as "%s", was read as one node (%s).' %
                        (lists[0], counted(len(lists), "case")))
    suspects = columns_that_name_nodes()
    if suspects:
        warnings.append("Check the file: names of nodes also stand under %s, where they were not read as links." %
                        listed(suspects))
    if warnings:
        warnings.append("Each link needs a row of its own, with one name at each end.")
    for line in stream.notes:
        warnings += ["Check the file: %s." % clause for clause in line.split("; ") if clause.startswith("names that look alike")]
    return warnings

def tell_what_was_read():
    kinds = [kind for kind in ["directed", "signed", "two_mode"] if getattr(graph, kind)]
    period = ", from %s to %s" % (facts["first"], facts["last"]) if facts["times"] > 1 else ""
    sentences = ["%s among %s%s." % (counted(facts["rows"], "row"), counted(facts["nodes"], "node"), period)]
    warnings = reading_warnings()
    sentences += warnings
    if unused_columns:
        sentences.append("Columns not used: %s. Pass columns= to give one a role, such as weight." % listed(unused_columns))
    if facts["times"] > FEW_TIMES and "first_day" not in facts:
        sentences.append("The times are not dates, and are shown as the file has them.")
    if kinds:
        sentences.append("The network is %s." % listed(kinds).replace("_", "-"))
    if attributes:
        sentences.append("The nodes have the attribute%s %s." % ("s" if len(attributes) > 1 else "", listed(attributes)))
    notes = stream.notes + graph.notes
    dropped = [clause.removeprefix("dropped ") for line in notes for clause in line.split("; ") if clause.startswith("dropped ")]
    sentences.append("Dropped: %s." % listed(dropped) if dropped else "Nothing was dropped.")
    details = [folded("How the file was understood", {"bullets": notes})]
    if len(graph) > 1:
        busiest = max(activity, key=lambda row: row["linked pairs"])
        sentences.append("The busiest step is %s, with %s." % (busiest["time"], counted(busiest["linked pairs"], "linked pair")))
        details.insert(0, activity_figure)
    if facts["times"] > FEW_TIMES and facts["pause_share"] > LONG_PAUSE:
        sentences.append("The longest pause, with no new row, is from %s to %s." % (facts["pause_start"], facts["pause_end"]))
    answer("read", "What did you read?", sentences, details, leading=1 + len(warnings))

def tell_the_window():
    size = "%s, %s" % (counted(len(graph), "step"), counted(len(graph.nodes()), "node"))
    if steps.get("window"):
        sentences = ["%s, %s (%s)." % (steps["window"], "chosen from the data" if windows else "as you asked", size)]
    elif len(graph) > 1:
        sentences = ["None: the file's own times are the steps (%s)." % size]
    else:
        sentences = ["None: the file is a single snapshot (%s)." % size]
    details = [note("A window is the length of time that makes one step.")]
    if windows and len(windows) > 1:
        others = [window or "the file's own times" for window in windows["window"][1:TOLD + 1]]
        sentences.append("Next best: %s. Pass window= to choose another." % listed(others))
        details.append(folded("The windows that were tried", windows, note(
            "Edges is the mean number in a step. The gain says how well a window predicts who is active in rows that were hidden. " +
            "The score, 1 for the best, lowers that for too many steps, too few, or nearly empty ones.",
        )))
    answer("window", "Which window?", sentences, details)

activity = Table([
    {"step": t, "time": when[t], "nodes": snapshot.num_nodes, "linked pairs": snapshot.num_edges}
    for t, snapshot in enumerate(graph)
])
activity_figure = plot.lines(activity, "step", ["nodes", "linked pairs"], times=graph, level=0, notes=False,
                             title="Activity over time")
tell_what_was_read()
tell_the_window()

# ---- The evidence

seed = random.randint(0, 999999)  # named, so that analyze-repeat.star can start from it
random.seed(seed)
found = detector(graph, **options)

def evidence_in(network, result = None):
    """Returns the gain with its interval, and a word for it."""
    if method == "auto":
        return (result or detector(network, **(options | {"quiet": True}))).about
    held_out = score.prediction(network, lambda part: detector(part, **options), folds=FOLDS)
    word = "strong" if held_out["low"] >= STRONG_GAIN else "faint" if held_out["low"] > 0 else "none"
    return dict(held_out, evidence=word, method=method)

real = evidence_in(graph, found)
null = None if huge else evidence_in(graph.shuffled())
evidence = real["evidence"]
if null and null["evidence"] != "none" and null["high"] >= real["low"]:
    evidence = "none"  # the shuffle has no communities, so a gain that it can equal shows none

def gain_text(about):
    return "%s (95%% interval %s to %s)" % tuple([format(about[name], ".2f") for name in ["gain", "low", "high"]])

def tell_the_evidence():
    sentences = [{
        "strong": "Yes: the evidence for communities is strong.",
        "faint": "A little: the evidence for communities is faint, so treat the groups below as tentative.",
        "none": "No: there is no evidence of communities, so none are drawn. There may be none, or too few data to show them.",
    }[evidence]]
    if evidence != "none":
        times = format(math.exp(real["gain"]), ".2f" if real["gain"] < 1 else ".1f")
        sentences[0] += " The groups predict hidden links %s times as well as the nodes' activity alone does." % times
    beside = "The shuffle was skipped, since the file is so large."
    if null:
        beside = "On the same data, shuffled to have no communities, it is %s." % format(null["gain"], ".2f")
    sentences.append("The gain in prediction, where 0 is none, is %s. %s" % (gain_text(real), beside))
    if evidence == "faint" and facts["busiest_share"] > CONCENTRATED:
        sentences.append("The busiest 5%% of the pairs have %s of the rows, so the gain may rest on a few pairs that meet very often." %
                         percent(facts["busiest_share"]))
    if evidence == "none" and chosen_method not in ["", "auto"]:
        sentences.append("What %s returned is in analyze-communities.csv all the same." % method)
    rows = [("your data", real)] + ([("shuffled", null)] if null else [])
    answer("evidence", "Is there anything here?", sentences, [
        note("Some links are hidden, and then predicted with the groups and without. The gain is the logarithm of how much likelier " +
             "the groups make them: 0 is no help, and 0.69 is twice as likely. The true gain is probably between low and high. " +
             "The evidence is strong if low is at least %g, and faint if it is only above 0. " % STRONG_GAIN +
             "The shuffle rewires who meets whom, and keeps how active each node is and how often pairs recur."),
        Table([dict(data=data, **{name: about[name] for name in ["method", "gain", "low", "high"]}) for data, about in rows]),
    ], leading=len(sentences))

tell_the_evidence()

# ---- The groups

def agreement_with_attributes():
    """Says whether each attribute that sorts the nodes into a few kinds matches the groups."""
    sentences = []
    if detect.catalog().where(name=method, overlap=True):
        return sentences  # the score is for nodes that are in one group at a time
    for name in attributes:
        kinds = len(set([value for value in graph.attributes[name] if value != None]))
        if kinds < 2 or kinds > min(LISTED, len(graph.nodes()) // 2):
            continue
        agreement = score.ami(graph.groups(name), found)
        verdict = "match" if agreement >= MATCHES else "partly match" if agreement >= PARTLY_MATCHES else "do not match"
        sentences.append((agreement, "The groups %s the attribute %s: the agreement is %s, where 1 is perfect and 0 is chance." %
                                     (verdict, name, format(agreement, ".2f"))))
    return [sentence for _, sentence in sorted(sentences, reverse=True)[:TOLD]]

def group_sentence(group):
    name = names[group["community"]]
    if group["name"]:
        name += " (%s)" % group["name"]
    life = ""
    if group["start"] == group["end"] - 1 and len(graph) > 1:
        life = ", only at " + group["start_time"]
    elif group["end"] - group["start"] < WHOLE_LIFE * len(graph):
        life = ", from %s to %s" % (group["start_time"], group["end_time"])
    core = "; its core includes " + listed(group["core"][:TOLD]) if group["core"] else ""
    return "%s: about %s%s%s." % (name, counted(int(round(group["size"])), "member"), life, core)

def count_main_groups():
    """Returns how many of the first groups it takes to hold MAIN_SHARE of all the presence."""
    missing = MAIN_SHARE * sum(groups["presence"])
    for rank, presence in enumerate(groups["presence"]):
        missing -= presence
        if missing <= 0:
            return rank + 1
    return len(groups)

def tell_the_groups():
    largest = listed([names[label] for label in groups["community"][:TOLD]])
    opening = "%s%s %s." % (counted(len(groups), "group"), ", chiefly" if len(groups) > TOLD else ":", largest)
    main = count_main_groups()
    if len(groups) > GROUPS_TOLD and main <= len(groups) // 2:
        opening += " Nodes spend %s of their time in the main %s; the rest are small or brief." % (percent(MAIN_SHARE), number(main))
    sentences = [" ".join([opening] + agreement_with_attributes())]
    sentences += [group_sentence(group) for group in groups[:GROUPS_TOLD]]
    if len(groups) > GROUPS_TOLD:
        sentences.append("analyze-groups.csv has all %s." % number(len(groups)))
    shown = [
        {"group": names[g["community"]], "marked out by": g["name"], "size": g["size"], "first": g["start_time"], "last": g["end_time"],
         "steadiness": g["stationarity"], "inside": g["inside"], "core members": listed(g["core"][:2 * TOLD])}
        for g in groups[:LISTED]
    ]
    answer("groups", "What groups are there?", sentences, [folded("The main groups, as a table", Table(shown), note(
        "Size is the mean number of members. Steadiness is 1 if they stay the same from step to step, and 0 if all are replaced. " +
        "Inside is the share of their links that stay in the group.",
    ))])

def strongest_moments():
    """Returns the changes by step, strongest first. One silence stands for all, or nights would crowd out the rest."""
    moments, later_silences = {}, list(changes.where(kind="silence"))[1:]
    for change in changes:
        if change not in later_silences:
            moments.setdefault(change["step"], []).append(change)
    return moments.items()[:CHANGES_TOLD]

def moment_name(step):
    """Returns the step's label for a sentence, in which a bare number would run into a count: "At 3, 4 nodes move"."""
    return "time " + when[step] if when[step].isdigit() else when[step]

def tell_the_changes():
    sentences = [
        "At %s, %s." % (moment_name(step), "; ".join([change["what"] for change in together]))
        for step, together in moments
    ]
    silences = changes.where(kind="silence")["time"]
    if len(silences) > 1:
        sentences.append("Activity also stops after %s." % listed(silences[1:]))
    if len(graph) == 1:
        sentences = ["There is only one step, so nothing can change."]
    elif not changes:
        sentences = ["No moment stands out: any change is gradual or brief."]
    details = [folded("The moments, strongest first", changes.select("time", "strength", "what"), note(
        "Strength is the share of the nodes that take part, beyond the usual share. For a silence it is its share of the whole period.",
    ))] if changes else []
    answer("changes", "When does it change?", sentences, details, leading=TOLD)

def tell_who_moves():
    movers = nodes.where(changes=lambda n: n > 0).sort("changes", reverse=True)
    bridges = nodes.where(bridging=lambda x: x != None and x > 0).sort("bridging", reverse=True)
    sentences = ["No node changes group."]
    if real["method"] == "static":
        sentences = ["The method, static, keeps each node in one group, so it shows no moves."]
    if movers:
        most = ["%s (%s)" % (row["node"], counted(row["changes"], "move")) for row in movers[:TOLD]]
        lead = "most often" if movers[0]["changes"] > movers[-1]["changes"] else "such as" if len(movers) > TOLD else "namely"
        sentences = ["%s of %s moved between groups, %s %s." % (number(len(movers)), counted(len(nodes), "node"), lead, listed(most))]
    if bridges:
        sentences.append("The main bridges, whose links are spread over several groups: %s." % listed(bridges["node"][:TOLD]))
    tables = [
        table[:LISTED // 5].with_columns(group=lambda row: names[row["community"]]).select("node", "group", *columns)
        for table, columns in [(movers, ["changes", "flexibility"]), (bridges, ["bridging", "participation"])]
        if table
    ]
    answer("nodes", "Who moves, and who bridges?", sentences, tables + [note(
        "Group is the node's main one. Flexibility is the share of its chances to change group that it took. " +
        "Participation is 0 if all its links go to one group, and nears 1 as they spread over many. " +
        "Bridging adds it up over the steps, so that a node that is seldom seen cannot lead. analyze-nodes.csv has every node.",
    )], leading=2)

def tell_how_sure():
    if "confidence" not in nodes.columns:
        answer("confidence", "How sure is this?", ["%s does not say how sure it is of each node. The default method does." % method])
        return
    doubtful = nodes.where(confidence=lambda x: x != None and x < SURE).sort("confidence")
    sentences = ["For %s of %s, the method is on average at least %s sure of the group." %
                 (number(len(nodes) - len(doubtful)), counted(len(nodes), "node"), percent(SURE))]
    if doubtful:
        sentences.append("It is least sure of %s. Doubtful places are paler on the map." % listed(doubtful["node"][:TOLD]))
    if evidence == "faint":
        sentences[0] += " That takes the groups to be real, for which the evidence is faint."
    sentences.append("On real data such figures run high: read them as a ranking from sure to doubtful.")
    answer("confidence", "How sure is this?", sentences)

tables = {"activity": activity}
names, marks = {}, {}
if evidence != "none":
    # By presence, so that a crowd which gathers once does not come before a group that lasts.
    groups = describe.communities(found, graph).with_columns(presence=lambda group: round(group["size"] * group["steps"]))
    groups = groups.sort("presence", reverse=True)
    changes = describe.changes(found, graph)
    nodes = describe.nodes(found, graph, across_gaps=True)
    tables.update(groups=groups, changes=changes, nodes=nodes)
    names = {group["community"]: group["short_name"] for group in groups}
    moments = strongest_moments()
    marks = {
        "%s: %s" % (moment_name(step), KIND_WORDS.get(together[0]["kind"], together[0]["kind"])): step
        for step, together in moments
    }
    tell_the_groups()
    tell_the_changes()
    tell_who_moves()
    tell_how_sure()

# ---- Scores, and the files

truth, score_parts = None, []
if truth_path:
    print("\nReading the known communities. Arguments about their file start with truth_, as truth_columns does.")
    truth = read_communities(truth_path, graph=graph, **truth_layout)
if truth_path or chosen_method:
    scores = Table([dict(method=method, **evaluate(graph, truth, found))])
    print("\n%s" % scores)
    score_parts = [
        "# Scores",
        "Higher is better for all. q is modularity, which is high even for shuffled data, and so is no evidence. " +
        "The columns that start with sm say how little the groups change from step to step. " +
        "Any others measure agreement with the known communities, where 1 is perfect; those that start with l also ask that labels last.",
        scores,
    ]

def call(function, first, arguments):
    """Returns a call as source text. repr quotes the user's paths, whatever they hold."""
    return "%s(%s)" % (function, ", ".join([first] + ["%s=%r" % item for item in arguments.items()]))

repeat = "\n".join([
    "# Finds the same communities again. Run it from the folder in which theseus analyze ran.",
    "graph = " + call("read_graph", repr(path), layout | steps),
    "random.seed(%d)" % seed,
    "found = " + call("detect." + method, "graph", options),
    "print(found, found.about)",
    'write(found, "analyze-communities.csv", times=True)',
    "",
])

maps = {"Known groups": truth} if truth_path else {}
if evidence != "none":
    maps["Groups found (faint evidence)" if evidence == "faint" else "Groups found"] = found
words = dict(names=names, marks=marks) if marks else dict(names=names)
main_names = dict(names.items()[:IN_LEGEND])
picture = plot.tam(maps, **(words | {"names": main_names})) if maps else activity_figure

parts = ["# The map", (graph, maps)] if maps else []
topics = [topic for topic in ["evidence", "groups", "changes", "nodes", "confidence", "read", "window"] if topic in answers]
for topic in topics:
    parts += answers[topic].parts
page = report("Communities of " + path, findings=[answers[topic].finding for topic in topics], *(parts + score_parts), **words)

files = [write(page, "analyze.html"), write(picture, "analyze.png"), write(found, "analyze-communities.csv", times=True)]
files += [write(table, "analyze-%s.csv" % name) for name, table in tables.items() if table]
if huge:
    print("\nThe GEXF file was skipped, since it would be too large to open.")
else:
    files.append(write(graph, "analyze.gexf", communities=found if evidence != "none" else None, times=True))
files.append(write(repeat, "analyze-repeat.star"))
print("\nWrote", ", ".join(files))
