package labelled

import (
	"archive/zip"
	"bytes"
	"cmp"
	"context"
	"encoding/csv"
	"io/fs"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/algorithms/dynamic"
	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/graph"
)

// The readers here see only files whose checksum is right, so they take the layout on trust.

// A network is a set as its files have it.
type network struct {
	contacts map[float64][]string // by the start of their step, two ends after two ends
	width    float64              // of a step, or 0 if times are numbers of days or seasons
	clock    graph.Clock
	labelOf  func(start float64, node string) string // "" if it has none
}

func (n *network) add(start float64, u, v string) {
	if n.contacts == nil {
		n.contacts = map[float64][]string{}
	}
	if u != v {
		n.contacts[start] = append(n.contacts[start], u, v)
	}
}

func (n *network) build() (*graph.Graph, *community.Communities, error) {
	starts := slices.Sorted(maps.Keys(n.contacts))
	var ends, labels []string
	for _, start := range starts {
		ends = append(ends, n.contacts[start]...)
	}
	names, ids := graph.NewNames(ends)
	graphs, steps, spans := graph.NewBuilder(names), make([]community.Step, len(starts)), make([]graph.Span, len(starts))
	for t, start := range starts {
		here := ids[:len(n.contacts[start])]
		ids, spans[t] = ids[len(here):], graph.Span{Start: start, End: start + n.width}
		var edges []graph.Edge
		for pair := range slices.Chunk(here, 2) {
			edges = append(edges, graph.Edge{U: pair[0], V: pair[1], Weight: 1})
		}
		if err := graphs.Add(edges, nil); err != nil {
			return nil, nil, err
		}
		for _, node := range slices.Compact(slices.Sorted(slices.Values(here))) {
			if label := n.labelOf(start, names.Name(node)); label != "" {
				steps[t].Nodes, labels = append(steps[t].Nodes, node), append(labels, label)
			} else {
				steps[t].Unknown = append(steps[t].Unknown, node)
			}
		}
	}
	labelNames, labelIDs := graph.NewNames(labels)
	truths := community.NewBuilder(names)
	for _, step := range steps {
		step.Labels, labelIDs = labelIDs[:len(step.Nodes)], labelIDs[len(step.Nodes):]
		truths.Add(&step)
	}
	times, timesErr := graph.NewTimes(spans, n.clock, nil)
	g, graphErr := graphs.Graph().WithTimes(times)
	truth, truthErr := truths.Communities(labelNames)
	if err := cmp.Or(timesErr, graphErr, truthErr); err != nil {
		return nil, nil, err
	}
	return g, truth.WithTimes(times), nil
}

// rows splits the lines that are not blank at commas and spaces.
func rows(file []byte) [][]string {
	var all [][]string
	for line := range strings.Lines(string(file)) {
		if cells := strings.Fields(strings.ReplaceAll(line, ",", " ")); len(cells) > 0 {
			all = append(all, cells)
		}
	}
	return all
}

func number(text string) float64 {
	x, _ := strconv.ParseFloat(text, 64)
	return x
}

const hour = 3600

// readPrimarySchool takes rows of a Unix time, two nodes and their classes. Hours count from the first row.
func readPrimarySchool(_ context.Context, files [][]byte) (*network, error) {
	class := map[string]string{}
	n := &network{width: hour, clock: graph.Clock{Unit: 1}, labelOf: func(_ float64, node string) string { return class[node] }}
	contacts := rows(files[0])
	first := number(contacts[0][0])
	for _, row := range contacts {
		n.add(first+hour*math.Floor((number(row[0])-first)/hour), row[1], row[2])
		class[row[1]], class[row[2]] = row[3], row[4]
	}
	return n, nil
}

// readHighSchool takes rows of two nodes and a time from 0 to 1, and rows of a node and its class.
func readHighSchool(_ context.Context, files [][]byte) (*network, error) {
	const studySeconds, tick = 363_560, 20 // the sensors' tick undoes the rounding of the scaled times
	class := map[string]string{}
	n := &network{width: hour, labelOf: func(_ float64, node string) string { return class[node] }}
	for _, row := range rows(files[0]) {
		seconds := tick * math.Round(number(row[2])*studySeconds/tick)
		n.add(hour*math.Floor(seconds/hour), row[0], row[1])
	}
	for _, row := range rows(files[1]) {
		class[row[0]] = row[1]
	}
	return n, nil
}

type nodeAt struct {
	start float64
	node  string
}

// readMatches labels a club with what the given columns say of it most often in a season.
// A name that has only one match is a misspelling, and gets no label.
func readMatches(homeColumn, visitorColumn string) func(context.Context, [][]byte) (*network, error) {
	return func(_ context.Context, files [][]byte) (*network, error) {
		matches, err := csv.NewReader(bytes.NewReader(files[0])).ReadAll()
		if err != nil {
			return nil, err
		}
		votes := map[nodeAt]map[string]int{}
		n := &network{labelOf: func(season float64, club string) string {
			count := votes[nodeAt{season, club}]
			usual := slices.MaxFunc(slices.Sorted(maps.Keys(count)), func(a, b string) int { return count[a] - count[b] })
			if count[usual] == 1 {
				return ""
			}
			return usual
		}}
		for _, match := range matches[1:] {
			cell := func(column string) string { return match[slices.Index(matches[0], column)] }
			season := number(cell("Season"))
			n.add(season, cell("home"), cell("visitor"))
			for _, side := range [][2]string{{"home", homeColumn}, {"visitor", visitorColumn}} {
				club := nodeAt{season, cell(side[0])}
				if votes[club] == nil {
					votes[club] = map[string]int{}
				}
				votes[club][cell(side[1])]++
			}
		}
		return n, nil
	}
}

// readTravian takes two archives with a file a day. One has rows of a time and two players, and
// the other a row of players for each alliance. Alliances have no names, so Match links them over the days.
func readTravian(ctx context.Context, files [][]byte) (*network, error) {
	const matchThreshold = 0.3
	messages, messagesErr := days(files[0])
	alliances, alliancesErr := days(files[1])
	if err := cmp.Or(messagesErr, alliancesErr); err != nil {
		return nil, err
	}
	players, _ := graph.NewNames(slices.Concat(slices.Concat(alliances...)...))
	builder := community.NewBuilder(players)
	for _, day := range alliances {
		var step community.Step
		for label, members := range day {
			for _, member := range members {
				player, _ := players.Find(member)
				step.Nodes, step.Labels = append(step.Nodes, player), append(step.Labels, int32(label))
			}
		}
		builder.Add(&step)
	}
	daily, err := builder.Communities(nil)
	if err != nil {
		return nil, err
	}
	linked, err := dynamic.Match(ctx, daily, matchThreshold)
	if err != nil {
		return nil, err
	}
	alliance := map[nodeAt]string{}
	n := &network{labelOf: func(day float64, player string) string { return alliance[nodeAt{day, player}] }}
	for day := range messages {
		for _, row := range messages[day] {
			n.add(float64(day), row[1], row[2])
		}
		step := linked.Step(day)
		for i, player := range step.Nodes {
			alliance[nodeAt{float64(day), players.Name(player)}] = linked.Labels().Name(step.Labels[i])
		}
	}
	return n, nil
}

// days returns the rows of each file of an archive, in order of name.
func days(archive []byte) ([][][]string, error) {
	folder, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	if err != nil {
		return nil, err
	}
	names, _ := fs.Glob(folder, "*") // the pattern is valid
	all := make([][][]string, len(names))
	for day, name := range names {
		file, err := fs.ReadFile(folder, name)
		if err != nil {
			return nil, err
		}
		all[day] = rows(file)
	}
	return all, nil
}
