package cells

import (
	"context"
	"slices"
	"strconv"

	"github.com/theseus-bench/theseus/core/graph"
	"github.com/theseus-bench/theseus/core/internal/records"
	"github.com/theseus-bench/theseus/core/work"
)

// None stands, among names, for a blank cell.
const None = records.None

// A Dictionary gathers the names of many columns and files. A name's code is
// its value if it is a plain number, and -2-i for text i. The zero value is ready.
type Dictionary struct {
	codes map[string]int32
	texts []string
}

// Code returns the code of a name.
func (d *Dictionary) Code(text []byte) int32 {
	if code, ok := plainNumber(text); ok {
		return code
	}
	code, ok := d.codes[string(text)]
	if !ok {
		if d.codes == nil {
			d.codes = map[string]int32{}
		}
		name := string(text)
		code = -2 - int32(len(d.texts))
		d.codes[name], d.texts = code, append(d.texts, name)
	}
	return code
}

// Take returns the codes of a column's names, in the column's own memory.
func (d *Dictionary) Take(ctx context.Context, c *Column) ([]int32, error) {
	codes := c.Codes
	for row, code := range codes {
		if code >= 0 {
			continue
		}
		codes[row] = None
		if code > Missing {
			codes[row] = d.Code(c.Bytes(code))
		}
		if row&0xffff == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	*c = Column{}
	return codes, nil
}

// Finish returns the table of the names, and turns the codes in the lists into
// numbers of that table. None stays None.
func (d *Dictionary) Finish(ctx context.Context, lists ...[]int32) (*graph.Names, error) {
	values := densify(lists)
	count := len(values) + len(d.texts)
	if err := work.Nodes.Check(ctx, float64(count)); err != nil {
		return nil, err
	}
	if len(d.texts) == 0 && (count == 0 || int(values[count-1]) == count-1) {
		return graph.Numbered(count), nil
	}
	texts := make([]string, 0, count)
	for _, value := range values {
		texts = append(texts, strconv.Itoa(int(value)))
	}
	names, ids := graph.NewNames(append(texts, d.texts...))
	if len(d.texts) == 0 { // numbers sort by value, as densify left them
		return names, ctx.Err()
	}
	for _, list := range lists {
		for i, code := range list {
			if code >= 0 {
				list[i] = ids[code]
			} else if code != None {
				list[i] = ids[len(values)+int(-2-code)]
			}
		}
	}
	return names, ctx.Err()
}

// densify replaces each plain number by its rank, and returns the numbers in order.
func densify(lists [][]int32) []int32 {
	most, cells := None, 0
	for _, list := range lists {
		cells += len(list)
		if len(list) > 0 {
			most = max(most, slices.Max(list))
		}
	}
	if int(most) > 128*cells+1<<16 {
		return densifySparse(lists)
	}
	set := make(bitset, most/64+1)
	for _, list := range lists {
		set.add(list)
	}
	values, before := set.members()
	if len(values) == int(most)+1 {
		return values
	}
	for _, list := range lists {
		set.rank(list, before)
	}
	return values
}

func densifySparse(lists [][]int32) []int32 {
	ranks := map[int32]int32{}
	var values []int32
	for _, list := range lists {
		for _, code := range list {
			if _, seen := ranks[code]; code >= 0 && !seen {
				ranks[code], values = 0, append(values, code)
			}
		}
	}
	slices.Sort(values)
	for rank, value := range values {
		ranks[value] = int32(rank)
	}
	for _, list := range lists {
		for i, code := range list {
			if code >= 0 {
				list[i] = ranks[code]
			}
		}
	}
	return values
}
