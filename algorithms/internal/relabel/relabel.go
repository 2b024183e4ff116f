// Package relabel renames the groups of each step so that as many nodes as possible keep the label
// that they had before, which is the post-processing of GenLouvain (Jeub, Bazzi, Jutla and Mucha).
// No move of single nodes does that: where a group splits, the label may be left with the smaller part.
package relabel

// A Member is a node's copy at one step.
type Member struct {
	Label int32
	// Before is the label, already renamed, of the node's earlier copy, or -1 if it has none.
	Before int32
}

// A Namer renames the groups of successive steps. The zero value is ready.
type Namer struct{ names int32 }

// Rename replaces the Label of each member of one step. Groups take the labels of earlier ones,
// one to one, so that the most members keep theirs. Any other group gets a label that was never used.
func (n *Namer) Rename(members []Member) {
	var claims [][]Claim
	rowOf := map[int32]int32{}
	for i, m := range members {
		row, seen := rowOf[m.Label]
		if !seen {
			row = int32(len(claims))
			rowOf[m.Label], claims = row, append(claims, nil)
		}
		if members[i].Label = row; m.Before >= 0 {
			claims[row] = Add(claims[row], m.Before, 1)
		}
	}
	names := Assign(claims)
	for row, name := range names {
		if name == Unassigned {
			names[row] = n.names
			n.names++
		}
	}
	for i, m := range members {
		members[i].Label = names[m.Label]
	}
}
