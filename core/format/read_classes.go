package format

import (
	"github.com/theseus-bench/theseus/core/format/internal/schema"
	"github.com/theseus-bench/theseus/core/format/internal/text"
)

// A classList holds the classes that SocioPatterns' files give beside each contact.
type classList struct {
	byNode map[string]string
	// changing is set once a node has had two classes, which no attribute can say.
	changing bool
}

// classColumns returns the columns with the classes of the source and of the target.
func (r *rows) classColumns() (first, second int, found bool) {
	first, second = 3, 4
	if header := r.table.Header; header != nil {
		sources, targets := schema.Named(header, schema.SourceCommunity), schema.Named(header, schema.TargetCommunity)
		if len(sources) != 1 || len(targets) != 1 {
			return 0, 0, false
		}
		first, second = sources[0], targets[0]
	} else if len(r.table.Columns) != 5 || r.roles.Of(schema.Time) != 0 {
		return 0, 0, false
	}
	unused := func(column int) bool { return column >= len(r.roles) || r.roles[column] == "" }
	return first, second, unused(first) && unused(second)
}

// readClasses notes each node's class, if the table has columns for it.
func (r *rows) readClasses() {
	first, second, found := r.classColumns()
	if !found || r.forCommunities || r.classes.changing {
		return
	}
	if r.classes.byNode == nil {
		r.classes.byNode = map[string]string{}
	}
	for end, role := range []schema.Role{schema.Source, schema.Target} {
		nodes, classes := r.column(role), &r.table.Columns[[]int{first, second}[end]]
		// Comparing codes spares most rows the making of two strings.
		checked := map[int32]int32{}
		for row, code := range nodes.Codes {
			if class, seen := checked[code]; seen && class == classes.Codes[row] || nodes.Blank(row) || classes.Blank(row) {
				continue
			}
			checked[code] = classes.Codes[row]
			node, class := nodes.Text(row), classes.Text(row)
			if earlier, seen := r.classes.byNode[node]; seen && earlier != class {
				r.Remark("columns %d and %d give the node %s more than one value, so they are no attribute",
					first+1, second+1, text.Excerpt(node))
				r.classes = classList{changing: true}
				return
			}
			r.classes.byNode[node] = class
		}
	}
}
