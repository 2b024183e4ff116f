package main

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// exampleResults checks what each example prints in its short form. The checks come from the
// papers' findings and from what was planted, with room for the chance in a few small runs.
var exampleResults = map[string]func(printout){
	"analyze": func(p printout) {
		if !strings.Contains(p.text, "2 steps, 4 nodes") {
			p.t.Error("it does not report the 2 steps and 4 nodes of its input")
		}
	},

	"listing1_again": func(p printout) {
		if !strings.Contains(p.text, "12 of 12 events came back, and 0 were added.") {
			p.t.Error("it does not find Listing 1's events, and no others")
		}
	},

	"office": func(p printout) {
		if !strings.Contains(p.text, "talks among 48 people") {
			p.t.Error("it does not report its 48 people")
		}
	},

	// A planted community of n nodes has the inner degree (n−1)^0.8. Sizes are binned by factors of √2.
	"cazabet_density": func(p printout) {
		for _, row := range p.rows("inner_degree", "known") {
			planted := math.Pow(row["size"]-1, 0.8)
			p.between("the inner degree over the planted one", row["inner_degree"]/planted, 0.8, 1.25)
		}
	},

	// Sharp communities are easy. On blurred ones, smoothing removes glitches and keeps the ship's identity.
	"cazabet_qualitative": func(p printout) {
		p.between("LAMI on the sharp graph", p.cell("lami", "sharp", "no_smoothing"), 0.9, 1)
		for _, column := range []string{"glitch", "identity_loss", "ship_labels"} {
			smoothed, plain := p.cell(column, "blurred", "smoothed_graph"), p.cell(column, "blurred", "no_smoothing")
			p.less(column+" with smoothing and without", smoothed, plain)
		}
	},

	// Figure 7: accuracy falls as μ grows, and Smoothed-Graph is smoother than No-Smoothing.
	"cazabet_quality": func(p printout) {
		for _, method := range []string{"no_smoothing", "implicit_global", "smoothed_graph"} {
			p.less(method+"'s AMI at μ = 0.5 and 0.3", p.cell("ami", "0.5", method), p.cell("ami", "0.3", method))
		}
		for _, column := range []string{"sm_p", "sm_n", "sm_l", "lami"} {
			plain, smoothed := p.cell(column, "0.5", "no_smoothing"), p.cell(column, "0.5", "smoothed_graph")
			p.less(column+" without smoothing and with", plain, smoothed)
		}
	},

	// Times vary with the machine's load, so only the shape of the tables is checked.
	"cazabet_scalability": func(p printout) {
		p.between("the number of timed sizes", float64(len(p.rows("label_smoothing"))), 4, 4)
	},

	// Table I has one draw of each benchmark. Without coupling, our mean is within a factor of two of it.
	"granell": func(p printout) {
		for _, kind := range []string{"grow_shrink", "merge_split", "mixed"} {
			for _, row := range p.rows("paper", kind, "0.0") {
				p.between(kind+"'s error over the paper's", row["mean"]/row["paper"], 0.5, 2)
			}
		}
		coupled, uncoupled := p.cell("mean", "grow_shrink", "2.0", "5"), p.cell("mean", "grow_shrink", "0.0", "5")
		p.less("the error with coupling and without", coupled, uncoupled)
	},

	// Figure 6: on set 1, tracking recovers the timelines and beats the aggregated graph.
	"greene": func(p printout) {
		for _, row := range p.rows("aggregated", "1") {
			p.less("the NMI of the aggregated graph and of tracking", row["aggregated"], row["θ = 0.3"])
		}
		p.between("the NMI with little switching", p.cell("θ = 0.3", "1", "switch", "0.05"), 0.9, 1)
	},

	// Communities have 20 to 60 nodes, and each must get a timeline.
	"greene_scalability": func(p printout) {
		for _, row := range p.rows("timelines") {
			p.between("the number of timelines", row["timelines"], row["nodes"]/60, row["nodes"])
		}
	},

	// Merging removes the surplus timelines that communities in two pieces give.
	"greene_seeded": func(p printout) {
		merged, scratch := p.cell("timelines", "1", "switch", "merge"), p.cell("timelines", "1", "switch", "scratch")
		p.less("the timelines with merging and without", merged, scratch)
		p.between("the NMI when seeded and merged", p.cell("nmi", "1", "switch", "both"), 0.9, 1)
	},

	// Louvain splits any random graph, which Infomap does not, and one partition for all time cannot follow change.
	"leaderboard": func(p printout) {
		if !strings.Contains(p.text, "Runs without a score: 0\n") {
			p.t.Error("some runs have no score")
		}
		louvain, infomap := p.cell("null default", "no_smoothing"), p.cell("null default", "no_smoothing_infomap")
		p.less("the score without communities of Louvain and of Infomap", louvain, infomap)
		p.between("the score of one partition for all time", p.cell("score tuned", "static"), 0.3, 0.8)
	},

	"listing1": func(p printout) {
		p.between("AMI on the sharp graph", p.cell("ami", "sharp", "no_smoothing"), 0.97, 1)
		for _, method := range []string{"no_smoothing", "smoothed_graph", "label_smoothing"} {
			p.less(method+"'s AMI, blurred and sharp", p.cell("ami", "blurred", method), p.cell("ami", "sharp", method))
			p.less(method+"'s LAMI and auto's, blurred", p.cell("lami", "blurred", method), p.cell("lami", "blurred", "auto"))
		}
	},

	// Tables 2 and 3: sGMA is stable but misses a split, to which NeGMA responds.
	"paoletti": func(p printout) {
		p.between("GMA's correctness under noise", p.cell("GMA", "correctness", "switch"), 0.95, 1)
		p.less("sGMA's gain in correctness at a split, and zero", p.cell("sGMA", "correctness", "split"), 0)
		p.less("zero, and sGMA's gain in stability under mixing", 0, p.cell("sGMA", "stability", "mixing"))
		p.less("the delays of NeGMA and sGMA", p.cell("delay", "split", "NeGMA"), p.cell("delay", "split", "sGMA"))
	},

	"persistent": func(p printout) {
		for _, variant := range []string{"paper", "tnetwork"} {
			p.between("LAMI in the variant "+variant, p.cell("persistent", variant, "0.2", "lami"), 0.9, 1)
		}
	},

	// It tracks planted communities, which never hide, and most of which last.
	"track": func(p printout) {
		counts := p.rows("long_lived")[0]
		p.between("the intermittent timelines", counts["intermittent"], 0, 0)
		p.between("the long-lived timelines", counts["long_lived"], max(counts["timelines"]/2, 1), counts["timelines"])
	},
}

// A printout is what an example printed, with checks on the tables in it.
type printout struct {
	t    *testing.T
	text string
}

var columnGap = regexp.MustCompile(` {2,}`)

// rows returns the numbers, by heading, of the rows that start with the given cells, from all
// tables that have the column. It ends the test if there is no such row.
func (p printout) rows(column string, start ...string) []map[string]float64 {
	p.t.Helper()
	var rows []map[string]float64
	var headings []string
	for line := range strings.Lines(p.text) {
		cells := columnGap.Split(strings.TrimSpace(line), -1)
		switch {
		case slices.Contains(cells, column) && headings == nil:
			headings = cells
		case len(cells) != len(headings):
			headings = nil
		case len(cells) >= len(start) && slices.Equal(cells[:len(start)], start):
			rows = append(rows, numbersByHeading(headings, cells))
		}
	}
	if len(rows) == 0 {
		p.t.Fatalf("no table with the column %q has a row that starts with %q", column, start)
	}
	return rows
}

// numbersByHeading gives NaN, which fails every check, for a cell that is no number.
func numbersByHeading(headings, cells []string) map[string]float64 {
	numbers := map[string]float64{}
	for i, cell := range cells {
		number, err := strconv.ParseFloat(cell, 64)
		if err != nil {
			number = math.NaN()
		}
		numbers[headings[i]] = number
	}
	return numbers
}

func (p printout) cell(column string, start ...string) float64 {
	p.t.Helper()
	return p.rows(column, start...)[0][column]
}

func (p printout) between(what string, got, low, high float64) {
	p.t.Helper()
	if !(low <= got && got <= high) {
		p.t.Errorf("%s: got %v, want from %v to %v", what, got, low, high)
	}
}

func (p printout) less(what string, smaller, larger float64) {
	p.t.Helper()
	if !(smaller < larger) {
		p.t.Errorf("%s: got %v and %v, want the first to be smaller", what, smaller, larger)
	}
}
