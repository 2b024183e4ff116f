package table_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/eval/internal/fixture"
	"github.com/theseus-bench/theseus/eval/table"
)

func TestJoinKeepsUnmatchedRowsOnlyWhenAsked(t *testing.T) {
	left := fixture.Must(table.Read(strings.NewReader("key,x\na,1\nb,2\nc,3\n")))
	right := fixture.Must(table.Read(strings.NewReader("key,x\nc,4\na,5\nc,6\nd,7\n")))
	for keep, want := range map[bool]string{false: "[1 3 3] [5 4 6]", true: "[1 2 3 3] [5 <nil> 4 6]"} {
		joined := fixture.Must(left.Join(right, table.JoinOptions{On: []string{"key"}, KeepUnmatched: keep}))
		if got := fmt.Sprint(fixture.Must(joined.Column("x")), fixture.Must(joined.Column("x_right"))); got != want {
			t.Errorf("keeping unmatched rows is %v: got %s, want %s", keep, got, want)
		}
	}
}
