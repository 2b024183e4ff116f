package twin

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/core/community"
	"github.com/theseus-bench/theseus/core/english"
	"github.com/theseus-bench/theseus/core/graph"
)

const (
	lineWidth = 120
	// Lists of nodes, and other lists, that are wider than this go to the end of the script.
	widestNodes, widestList = 72, 200
)

const header = `# A history of communities, told by describe.scenario.
#
# story() is that history as a Scenario. twin(seed) returns (graph, truth): fresh contacts whose communities are known.
# Try them with "theseus run -i FILE", or load twin from this file and hand it to compare as a benchmark.
# A twin favours the method that found these communities, since its truth is that method's answer.
`

// A writer puts a story in writing. Text from the data reaches the script only through quote.
type writer struct {
	*teller
	times     graph.Times
	numbered  bool
	names     []string // by node
	variables map[string]string
	created   map[int32]bool
	named     bool // some node so far is not called by its number in the scenario
	appendix  []string
}

func write(t *teller, f *fit, times graph.Times, numbered bool) string {
	w := &writer{teller: t, times: times, numbered: numbered, variables: map[string]string{}, created: map[int32]bool{}}
	w.nameNodes()
	lines := append([]string{header + w.omissions(f), "def story():"}, `    s = Scenario(unknown="movers", seed=1)`)
	if t.unknownStayers {
		lines[2] = "    s = Scenario(seed=1)"
	}
	for _, s := range t.statements {
		lines = append(lines, w.statement(s)...)
	}
	if len(t.background) > 0 {
		sizes := w.list("SIZES", strings.Fields(strings.Trim(fmt.Sprint(t.background), "[]")))
		lines = append(lines, wrap("    s.INITIALIZE("+sizes+")")+"  # in place of the small groups")
	}
	lines = append(append(lines, "    return s", ""), w.twin(f)...)
	if len(w.appendix) > 0 {
		lines = append(append(lines, "", "# The lists that were too long for their lines."), w.appendix...)
	}
	return strings.Join(lines, "\n") + "\n"
}

// omissions says what the script leaves out.
func (w *writer) omissions(f *fit) (text string) {
	say := func(holds bool, format string, values ...any) {
		if holds {
			text += "# Left out: " + fmt.Sprintf(format, values...) + ".\n"
		}
	}
	say(!w.exact && len(w.differs) > 0 || f.churn.Moves > 0,
		"lone moves, which twin draws at their rates. An event may name stand-ins, or extras, for those who had moved")
	say(w.exact && len(w.differs) > 0, "the last moves of some nodes, %d in all", len(w.differs))
	say(w.briefStays > 0, "brief stays of nodes on their way in or out, %d in all", w.briefStays)
	say(len(w.folded) > 0, "the smallest groups, %d in all. Steady ones stand for them, and a merge with one shows as growth", len(w.folded))
	say(f.churn.Attendance != nil, "who is absent when. twin keeps the share that is present at each step")
	say(overlaps(w.found), "overlap. A node in several groups is only in the one that it joined first")
	say(w.numbered, "the names of the nodes. That is no promise of privacy, since a history can give its people away")
	return text
}

func overlaps(c *community.Communities) bool {
	cursor := c.Cursor()
	for t := range c.Len() {
		if _, found := cursor.Step(t).Overlap(); found {
			return true
		}
	}
	return false
}

// nameNodes gives the nodes their names in the data, unless they are to be numbered. One that
// the story made up is an extra.
func (w *writer) nameNodes() {
	w.names = make([]string, len(w.nodes))
	data, prefix, number := w.found.Names(), "extra", 1
	if w.numbered {
		data, prefix, number = graph.Numbered(0), "", 0
	}
	for id := range data.Len() {
		w.names[id] = data.Name(int32(id))
	}
	// Nodes with the same fate get neighbouring numbers, so that lists of them are ranges.
	fates := make([][]int, len(w.nodes))
	for i, s := range w.statements {
		for _, c := range s.changes {
			moment := 0
			if s.isIterative() || s.verb == theseus {
				moment = c.Step
			}
			fates[c.Node] = append(fates[c.Node], i, int(c.To), moment)
		}
	}
	for _, s := range w.statements {
		for _, id := range slices.SortedStableFunc(slices.Values(s.arriving()), func(a, b int32) int { return slices.Compare(fates[a], fates[b]) }) {
			for ; w.names[id] == ""; number++ {
				if _, taken := data.Find(prefix + strconv.Itoa(number)); !taken {
					w.names[id] = prefix + strconv.Itoa(number)
				}
			}
		}
	}
	for _, s := range w.statements {
		byName := func(a, b int32) int { return graph.CompareNames(w.names[a], w.names[b]) }
		for _, part := range s.parts {
			slices.SortFunc(part, byName)
		}
		slices.SortStableFunc(s.changes, func(a, b change) int {
			if a.Step != b.Step {
				return a.Step - b.Step
			}
			return byName(a.Node, b.Node)
		})
	}
}

func (w *writer) statement(s *statement) (lines []string) {
	lists := len(w.appendix)
	before, after, labels := mapped(s.before, w.variable), mapped(s.after, w.variable), mapped(s.after, w.label)
	target, arguments := strings.Join(after, ", "), slices.Clone(before)
	switch s.verb {
	case initialize:
		arguments = []string{w.list("GROUPS", w.arrivals(s.parts...)), w.list("LABELS", labels)}
	case birth:
		arguments = append(w.arrivals(s.parts...), labels...)
	case merge:
		arguments = append([]string{bracketed(before)}, labels...)
	case split:
		largest := slices.MaxFunc(s.parts, func(a, b []int32) int { return len(a) - len(b) })
		arguments = append(arguments, bracketed(labels), bracketed(mapped(s.parts, func(part []int32) string {
			if part[0] == largest[0] {
				return strconv.Itoa(len(part)) // all the others
			}
			return w.nodeList(part)
		})))
	case grow:
		arguments = append(arguments, w.arrivals(s.arriving())...)
	case shrink, migrate:
		arguments = append(arguments, w.nodeList(s.leaving()))
	case theseus:
		w.arrivals(s.arriving())
		arguments = append(arguments, w.nodeList(s.leaving()), "newcomers="+w.nodeList(s.arriving()), "label="+labels[1], fmt.Sprint("rebuild=", s.rebuild))
	case resurgence:
		arguments = append(arguments, fmt.Sprint("death_period=", s.deathPeriod))
	case assign:
		if fresh := slices.DeleteFunc(s.arriving(), func(id int32) bool { return w.created[id] }); len(fresh) > 0 {
			w.arrivals(fresh)
			lines = append(lines, wrap("    for node in "+w.nodeList(fresh)+": s.create_node(node)"))
		}
		arguments = []string{bracketed(before), w.list("GROUPS", mapped(s.parts, w.nodeList)), w.list("LABELS", labels)}
	}
	if wait := s.wait(); wait > 0 && (s.isIterative() || s.verb == theseus) {
		arguments = append(arguments, fmt.Sprint("wait_step=", wait))
	}
	if s.verb != initialize {
		arguments = append(arguments, fmt.Sprint("t=", s.start), fmt.Sprint("duration=", s.duration()))
	}
	if s.verb == initialize || s.verb == split || s.verb == assign {
		target = unbroken(after)
	}
	if len(after) > 0 {
		target += " = "
	} else {
		target = "" // not even brackets
	}
	return append(lines, wrap("    "+target+"s."+s.verb+"("+strings.Join(arguments, ", ")+")")+w.comment(s, len(w.appendix) > lists))
}

// comment gives a statement's real times, if the data has any, and counts its nodes if they are out of sight.
func (w *writer) comment(s *statement, count bool) string {
	var remarks []string
	if w.times.Real() {
		text := w.times.Label(s.start)
		if s.end > s.start {
			text += " to " + w.times.Label(s.end)
		}
		text = quote(text)
		remarks = append(remarks, text[1:len(text)-1])
	}
	if count {
		remarks = append(remarks, english.Count(len(s.changes), "node"))
	}
	if remarks == nil {
		return ""
	}
	return "  # " + strings.Join(remarks, ", ")
}

func (w *writer) twin(f *fit) []string {
	lines := []string{"def twin(seed):", fmt.Sprintf(
		"    _, truth = story().run(steps=%d, alpha=%v, beta=0)  # next to no edges, since only the truth is used", w.found.Len(), leastAlpha)}
	var arguments []string
	add := func(name string, value float64) {
		if value != 0 || name == "inside" {
			arguments = append(arguments, fmt.Sprint(name, "=", value))
		}
	}
	addList := func(name string, values []float64) {
		if values != nil {
			arguments = append(arguments, name+"="+w.list(strings.ToUpper(name), mapped(values, func(x float64) string { return fmt.Sprint(x) })))
		}
	}
	add("moves", f.churn.Moves)
	add("turnover", f.churn.Turnover)
	if addList("attendance", f.churn.Attendance); arguments != nil {
		lines = append(lines, wrap("    truth = generate.churn(truth, "+strings.Join(arguments, ", ")+", seed=seed)"))
	}
	o := f.contacts
	arguments = nil
	add("degree", o.Degree)
	add("inside", o.Inside)
	if add("ties", o.Ties); o.Ties > 0 {
		add("partners", float64(o.Partners))
	}
	if add("bursts", o.Bursts); o.Bursts > 0 {
		add("burst_delay", o.BurstDelay)
	}
	add("uneven", o.Uneven)
	addList("activity", o.Activity)
	if f.fitted {
		row := func(name string, t traits) string {
			return fmt.Sprintf("    # %-22s %11.3g %12.2f %26.2f %18.2f", name, t.degree, t.inside, t.lasting, t.recurring)
		}
		lines = append(lines,
			fmt.Sprintf("    # %-22s mean degree share inside linked at the step before  linked ever before", fmt.Sprintf("At steps %d to %d:", f.first, f.end-1)),
			row("the data", f.data), row("a twin", f.twin))
	} else {
		lines = append(lines, "    # There were no edges to fit the contacts to.")
	}
	return append(lines, wrap("    graph = generate.contacts(truth, "+strings.Join(arguments, ", ")+", seed=seed)"), "    return graph, truth")
}

// arrivals writes the batches of nodes that a statement brings: as sizes, if the scenario would
// give them those very names.
func (w *writer) arrivals(batches ...[]int32) []string {
	fresh := true
	for _, id := range slices.Concat(batches...) {
		fresh = fresh && !w.created[id]
		w.named = w.named || !w.created[id] && w.names[id] != strconv.Itoa(len(w.created))
		w.created[id] = true
	}
	if fresh && !w.named {
		return mapped(batches, func(nodes []int32) string { return strconv.Itoa(len(nodes)) })
	}
	return mapped(batches, w.nodeList)
}

func (w *writer) nodeList(nodes []int32) string {
	first, err := strconv.Atoi(w.names[nodes[0]])
	isRange := err == nil && len(nodes) > 3 && first >= 0 && first < 1<<30
	for i, id := range nodes {
		isRange = isRange && w.names[id] == strconv.Itoa(first+i)
	}
	if isRange {
		return fmt.Sprintf("range(%d, %d)", first, first+len(nodes))
	}
	return w.list("NODES", mapped(nodes, func(id int32) string {
		if data := w.found.Names(); w.numbered || data.Numeric() && int(id) < data.Len() {
			return w.names[id]
		}
		return quote(w.names[id])
	}))
}

// list writes a list in place or, if it is long, at the end of the script under a name.
func (w *writer) list(stem string, items []string) string {
	if width := len(bracketed(items)); width <= widestNodes || width <= widestList && stem != "NODES" {
		return unbroken(items)
	}
	name := fmt.Sprintf("%s_%d", stem, len(w.appendix)+1)
	w.appendix = append(w.appendix, wrap(name+" = "+bracketed(items)))
	return name
}

// label writes a label. Some methods call a community after one of its nodes, whose name may be unwanted.
func (w *writer) label(label string) string {
	if w.givesName(label) {
		return quote("group " + w.variable(label))
	}
	return quote(label)
}

func (w *writer) givesName(label string) bool {
	_, isNode := w.found.Names().Find(numberedSuffix.ReplaceAllString(label, ""))
	_, isWhole := w.found.Names().Find(label)
	return w.numbered && (isNode || isWhole) && !w.found.Labels().Numeric()
}

var (
	numberedSuffix = regexp.MustCompile(`_\d+$`)
	// A label is its own variable if it is a word that the script does not need. Other plain ones get
	// a prefix, which keeps them apart from those.
	word     = regexp.MustCompile(`^[A-Za-z]\w{0,23}$`)
	plain    = regexp.MustCompile(`^\w{1,24}$`)
	reserved = regexp.MustCompile(`^(s|node|range|Scenario|True|False|None|(NODES|GROUPS|LABELS|SIZES)_\d+|(g|group)\d\w*|g_\w*|` +
		`and|as|assert|async|await|break|class|continue|def|del|elif|else|except|finally|for|from|global|if|import|in|is|` +
		`lambda|load|nonlocal|not|or|pass|raise|return|try|while|with|yield)$`)
)

func (w *writer) variable(label string) string {
	if w.variables[label] != "" {
		return w.variables[label]
	}
	name := fmt.Sprint("group", len(w.variables)+1)
	switch {
	case w.givesName(label):
	case word.MatchString(label) && !reserved.MatchString(label):
		name = label
	case plain.MatchString(label) && label[0] <= '9':
		name = "g" + label
	case plain.MatchString(label):
		name = "g_" + label
	}
	w.variables[label] = name
	return name
}

// quote writes any text as a string of the script, on one line.
func quote(text string) string {
	return strconv.Quote(strings.ToValidUTF8(text, "\ufffd"))
}

// unbrokenComma stands for a comma after which wrap may not break. quote never leaves one in a string.
const unbrokenComma = "\x00"

// pieces are the parts of a line after which it may be broken: up to a comma outside strings.
var pieces = regexp.MustCompile(`(?:"(?:[^"\\]|\\.)*"|[^",])*,? ?`)

// wrap breaks a line, whose commas are within brackets or near its start. All lists pass through it.
func wrap(line string) string {
	var text strings.Builder
	indent, width := line[:len(line)-len(strings.TrimLeft(line, " "))]+"    ", 0
	for _, piece := range pieces.FindAllString(line, -1) {
		if width += len(piece); width > lineWidth && text.Len() > 0 {
			text.WriteString("\n" + indent)
			width = len(indent) + len(piece)
		}
		text.WriteString(piece)
	}
	return strings.NewReplacer(" \n", "\n", unbrokenComma, ",").Replace(text.String())
}

// unbroken writes a list that wrap keeps on one line, if it is short.
func unbroken(items []string) string {
	if text := bracketed(items); len(text) > widestNodes {
		return text
	}
	return "[" + strings.Join(items, unbrokenComma+" ") + "]"
}

func bracketed(items []string) string { return "[" + strings.Join(items, ", ") + "]" }

func mapped[T any](items []T, text func(T) string) []string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = text(item)
	}
	return texts
}
