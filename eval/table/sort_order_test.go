package table_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/eval/table"
)

func TestSortKeepsTiesInOrderAndMissingCellsLast(t *testing.T) {
	scores, err := table.Read(strings.NewReader("method,score\na,2\nb,\nc,10\nd,2\ne,1\n"))
	if err != nil {
		t.Fatal(err)
	}
	for descending, want := range map[bool]string{false: "[e a d c b]", true: "[c a d e b]"} {
		sorted, err := scores.Sort(descending, "score")
		if err != nil {
			t.Fatal(err)
		}
		methods, _ := sorted.Column("method")
		if fmt.Sprint(methods) != want {
			t.Errorf("descending %v: got %v, want %s", descending, methods, want)
		}
	}
}
