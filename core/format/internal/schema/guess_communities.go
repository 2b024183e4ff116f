package schema

// guessCommunities returns the candidates for a list of memberships, given the profiles of two or
// more columns. It returns none for what looks like a list of edges.
func (f *finder) guessCommunities(p []*profile) []Roles {
	static := Roles{Node, Community}
	timeFirst := Roles{Time, Node, Community}
	timeSecond := Roles{Node, Time, Community}
	timeLast := Roles{Node, Community, Time}
	interval := Roles{Node, Community, Start, End}
	// A CSV that comes with its graph is most likely a detector's output, in our own order of columns.
	detectorOutput := f.Aligned && f.table.Separator == ','
	switch {
	case len(p) == 2:
		return []Roles{static}
	case len(p) == 5 && isTimeThenNodes(p[0], p[1], p[2]) && hasClassColumns(p):
		return []Roles{{Time, Source, Target, SourceCommunity, TargetCommunity}}
	case len(p) == 4 && isStartAndEnd(p[2], p[3]):
		return []Roles{interval}
	case len(p) == 4 && detectorOutput && p[2].numeric() && p[3].numeric():
		return []Roles{interval}
	case len(p) > 3:
		return []Roles{static, timeFirst, interval}
	}

	first, second, third := p[0], p[1], p[2]
	undecided := []Roles{timeFirst, static, timeLast}
	switch {
	case third.timestamps() && !first.timestamps():
		return []Roles{timeLast, timeSecond}
	case first.words:
		return undecided
	case detectorOutput && (first.countsFromZero() || first.repeats()):
		return []Roles{timeFirst}
	case areEndsOfEdges(second, third):
		return nil
	case !second.words && isNodeThenTime(first, second, third):
		return []Roles{timeSecond, timeFirst}
	case isTimeNodeLabel(first, second, third):
		return []Roles{timeFirst}
	}
	return undecided
}

// areEndsOfEdges is for a list of contacts that was passed for communities by mistake. What would be
// the labels are the same numbers as the nodes, and start too high for labels.
func areEndsOfEdges(node, label *profile) bool {
	const maxFirstLabel = 100 // Programs number their communities from 0 or 1.
	return node.numeric() && label.numeric() && label.least > maxFirstLabel && overlap(node, label) >= highOverlap
}

// isNodeThenTime reports whether two columns look more like a node and a time than the reverse.
// There are more nodes than times, and a node has fewer labels than a time does.
func isNodeThenTime(node, time, label *profile) bool {
	if node.timestamps() || time.timestamps() {
		return !node.timestamps()
	}
	nodes, times := node.distinct(), time.distinct()
	// The second test compares labels per node with labels per time, multiplied out.
	return nodes > times && distinctPairs(node, label)*times < distinctPairs(time, label)*nodes
}

// isTimeNodeLabel reports whether three columns fit the usual order: several rows share a time,
// and a time has at least as many nodes as labels.
func isTimeNodeLabel(time, node, label *profile) bool {
	if time.dates {
		return true
	}
	sharesTimes := time.repeats() || time.rows() == 1
	return sharesTimes && distinctPairs(time, node) >= distinctPairs(time, label)
}
