package describe

import (
	"cmp"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"

	"github.com/theseus-bench/theseus/core/graph"
	"gonum.org/v1/gonum/stat/combin"
)

// noValue is the code of a node that lacks an attribute.
const noValue int32 = -1

// An attributeColumn is one attribute of the nodes that ever have a community.
type attributeColumn struct {
	title      string
	values     []string  // distinct and ascending; a value's code is its index
	codes      []int32   // by node
	nodesBelow []int     // by code, the nodes with a lower one; the last entry counts all
	isQuantity bool      // a range of its values has a meaning
	weights    []float64 // by code; the workspace of sample, all zero between calls
}

// identifierTitle matches the titles of columns whose numbers are codes, and not amounts.
var identifierTitle = regexp.MustCompile(`(?i:(^|[^a-z])(id|index|code|name|label|node)$)|[a-z]I[dD]$`)

func newAttributeColumn(
	attributes *graph.Attributes, title string, names *graph.Names, tenures [][]tenure,
) *attributeColumn {
	texts, counts := make([]string, len(tenures)), map[string]int{}
	for node, held := range tenures {
		if len(held) > 0 {
			texts[node] = attributes.Value(title, names.Name(int32(node)))
			counts[texts[node]]++
		}
	}
	delete(counts, "")
	values := slices.SortedFunc(maps.Keys(counts), graph.CompareNames)
	c := &attributeColumn{title: title, values: values, nodesBelow: []int{0}}
	valueType := graph.TypeOfValues(c.values)
	if valueType == graph.RealValues {
		numbers := make(map[string]float64, len(c.values))
		for _, value := range c.values {
			numbers[value], _ = strconv.ParseFloat(value, 64) // its type says that it parses
		}
		slices.SortStableFunc(c.values, func(a, b string) int { return cmp.Compare(numbers[a], numbers[b]) })
	}
	codeOf := map[string]int32{"": noValue}
	for code, value := range c.values {
		codeOf[value] = int32(code)
		c.nodesBelow = append(c.nodesBelow, c.nodesBelow[code]+counts[value])
	}
	c.codes, c.weights = make([]int32, len(texts)), make([]float64, len(c.values))
	for node, text := range texts {
		c.codes[node] = codeOf[text]
	}
	// Serial numbers are often handed out group by group, but describe nobody.
	isSerial := valueType == graph.WholeValues && len(c.values) == c.population()
	c.isQuantity = valueType != graph.TextValues && !isSerial && !identifierTitle.MatchString(title)
	return c
}

// population returns the number of nodes that have a value.
func (c *attributeColumn) population() int { return c.nodesBelow[len(c.values)] }

// holders returns the number of nodes with a code from low to high, both included.
func (c *attributeColumn) holders(low, high int32) int {
	return c.nodesBelow[high+1] - c.nodesBelow[low]
}

// A valueSample is the values of one community's members, each weighted by its steps there.
type valueSample struct {
	column                 *attributeColumn
	values                 []valueWeight // by ascending code
	allWeight, knownWeight float64       // of all members, and of those that have a value
	level                  float64       // the significance level, for all the tests of this sample together

	// size is Kish's effective number of members. A node seen at many steps is still
	// one piece of evidence, and a brief visitor is less.
	size int
}

type valueWeight struct {
	code   int32
	weight float64
}

func (c *attributeColumn) sample(members roster, level float64) *valueSample {
	s := &valueSample{column: c, allWeight: members.memberships(), level: level}
	var codes []int32
	squares := 0.0
	for _, member := range members {
		code, weight := c.codes[member.node], float64(member.steps)
		if code == noValue {
			continue
		}
		if c.weights[code] == 0 {
			codes = append(codes, code)
		}
		c.weights[code] += weight
		s.knownWeight += weight
		squares += weight * weight
	}
	slices.Sort(codes)
	for _, code := range codes {
		s.values = append(s.values, valueWeight{code, c.weights[code]})
		c.weights[code] = 0
	}
	if squares > 0 {
		s.size = int(math.Round(s.knownWeight * s.knownWeight / squares))
	}
	return s
}

// beyondChance reports whether a trait with that weight in the community, and that many
// holders among all nodes, is more frequent than in a random draw of as many nodes. It
// is Fisher's one-sided exact test, with Bonferroni's correction for the traits tried.
func (s *valueSample) beyondChance(weight float64, holders int, tried float64) bool {
	all, marked, drawn := float64(s.column.population()), float64(holders), float64(s.size)
	hits := min(math.Round(drawn*weight/s.knownWeight), marked)
	if hits*all <= drawn*marked {
		return false
	}
	// p is the upper tail of the hypergeometric distribution. Each term follows from the one before.
	choose := combin.LogGeneralizedBinomial
	term := math.Exp(choose(marked, hits) + choose(all-marked, drawn-hits) - choose(all, drawn))
	p := 0.0
	for k := hits; term > 0; k++ {
		p += term
		term *= (marked - k) * (drawn - k) / ((k + 1) * (all - marked - drawn + k + 1))
	}
	return p*tried <= s.level
}

// leastExcess is how far a trait's share in a community must go from its share among
// all nodes towards 100%. In a large community, even a trifling excess is beyond chance.
const leastExcess = 0.4

// information returns the Kullback-Leibler divergence of a trait's share in the community
// from its share among all nodes. It is 0 if the trait is too weak to be a name.
func (s *valueSample) information(weight float64, holders int) float64 {
	if weight <= s.allWeight/2 || holders == s.column.population() {
		return 0
	}
	share, expected := weight/s.knownWeight, float64(holders)/float64(s.column.population())
	if share-expected < leastExcess*(1-expected) {
		return 0
	}
	divergence := share * math.Log(share/expected)
	if share < 1 {
		divergence += (1 - share) * math.Log((1-share)/(1-expected))
	}
	return divergence
}
