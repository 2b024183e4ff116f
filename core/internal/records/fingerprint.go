package records

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"io"
)

// Fingerprint writes all that a graph made from the source could depend on. It is
// meant for a hash, which never fails.
func (s *Source) Fingerprint(w io.Writer) {
	defaults, _ := json.Marshal(s.Defaults)
	fmt.Fprintf(w, "%v %v %s %v %v %v\n", s.Timing, s.FileTimes, defaults, s.MayBeMirrored, s.SaysDirected, s.Clock())
	if s.Symmetric {
		fmt.Fprintln(w, "symmetric")
	}
	fmt.Fprintf(w, "%q %v\n", s.StepNames, s.MixedZones)
	if d := s.Declared; d.Kind != 0 || d.Steps != nil || d.Targets != nil {
		fmt.Fprintf(w, "%d %q %#v %v %v\n", d.Kind, d.Targets, d.Steps, d.Clock.Unit, d.Clock.Zone)
	}
	if s.Gatherings != nil {
		fmt.Fprintln(w, s.Gatherings)
	}
	columns := s.Attributes.Columns()
	fmt.Fprintf(w, "%q", columns)
	for node := range int32(s.Names.Len()) {
		name := s.Names.Name(node)
		fmt.Fprintf(w, "%q", name)
		for _, column := range columns {
			fmt.Fprintf(w, "%q", s.Attributes.Value(column, name))
		}
	}
	for _, r := range s.Parts {
		fmt.Fprintf(w, "\n%d %d %d %d %d %q",
			r.Len(), len(r.Start), len(r.End), len(r.Weight), len(r.Removes), r.Others.Names)
		for _, column := range []any{r.A, r.B, r.Start, r.End, r.Weight, r.Removes, r.Local, r.Undirected} {
			_ = binary.Write(w, binary.LittleEndian, column)
		}
		for column := range r.Others.Names {
			for i := range r.Len() {
				if r.IsRow(i) || s.Members(r, i) != nil {
					fmt.Fprintf(w, "%q", r.Others.Text(column, r.Others.Row(i)))
				}
			}
		}
	}
}
