package format

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/internal/ask"
)

// checkPlaceholders asks about names such as NA that would become hubs, and doubts the others.
func (c *collection) checkPlaceholders() error {
	if c.Missing != nil {
		return nil
	}
	words, codes := c.nodes.Placeholders(), c.nodes.Sentinels()
	if c.first.foreignRows != nil {
		suspects := slices.Concat(words, codes, c.fillers())
		if hubs := c.hubsAmong(suspects); hubs != nil {
			question := ask.Which(fmt.Sprintf("%s: does %s stand for nobody?", c.name, listSome(hubs)),
				ask.Pass("if it does",
					ask.Set("missing", slices.Compact(slices.Sorted(slices.Values(append(hubs, words...)))))),
				ask.Pass("if it is a name", ask.Set("missing", []string{})))
			question.Rows = c.first.foreignRows
			return question
		}
	}
	remedy := func(names []string) string {
		if c.first.foreignRows == nil {
			return ""
		}
		return "pass " + ask.Set("missing", names).String() + " for what names nobody"
	}
	if words != nil {
		c.Doubt(remedy(words), "%q is read as a name like any other", words[0])
	}
	if codes != nil {
		c.Doubt(remedy(codes),
			"negative ids (%s) are read as names like any other, though they may be codes for nobody or unknown",
			strings.Join(codes, ", "))
	}
	return nil
}

// fillers returns the plain numbers that may fill the place of a missing target: in a table of
// choices any of the usual ones, and under a header one that a fifth of the rows have.
func (c *collection) fillers() (names []string) {
	const oneIn, leastRows, leastTargets = 5, 10, 5
	if c.first.gathered || c.first.guessed != nil || c.saidTwoMode() || len(c.parts) == 0 {
		return nil
	}
	part := c.parts[0]
	for _, code := range []int32{0, 99, 999, 9999} {
		// A spread of rows is enough to see a fifth of them.
		stride, rows := part.Len()/1000+1, 0
		targets := map[int32]bool{}
		// A list that puts the greater end first never has 0 as a source either, nor does a tree with that root.
		ascends, descends := false, false
		for row := 0; row < part.Len(); row += stride {
			source, target := part.A[row], part.B[row]
			if target == code {
				rows += stride
			} else if source >= 0 && target >= 0 {
				targets[target], ascends, descends = true, ascends || source < target, descends || source > target
			}
		}
		isCommon := oneIn*rows > part.Len() && rows >= leastRows && len(targets) >= leastTargets
		if c.first.choices && rows > 0 || isCommon && ascends && descends {
			names = append(names, strconv.Itoa(int(code)))
		}
	}
	return names
}

// hubsAmong returns the names that come often, and either at one end only or far more often than others.
func (c *collection) hubsAmong(names []string) (hubs []string) {
	const often, timesTheMean = 2, 3
	if names == nil {
		return nil
	}
	sources, targets := c.columns(true, false), c.columns(false, true)
	if c.first.gathered {
		sources, targets = nil, c.gatherings
	}
	counts, total := map[int32][2]int{}, 0
	for end, lists := range [][][]int32{sources, targets} {
		for _, list := range lists {
			for _, code := range list {
				count := counts[code]
				count[end]++
				counts[code], total = count, total+1
			}
		}
	}
	for _, name := range names {
		count := counts[c.nodes.Code([]byte(name))]
		rows, oneEnd := count[0]+count[1], min(count[0], count[1]) == 0
		if rows >= often && (oneEnd || rows*len(counts) >= timesTheMean*total && !cells.IsNumber(name)) {
			hubs = append(hubs, name)
		}
	}
	return hubs
}
