package table_test

import (
	"os"
	"strings"

	"github.com/theseus-bench/theseus/eval/table"
)

func ExampleTable_Summary() {
	results, _ := table.Read(strings.NewReader("method,lami\nplain,0.5\nplain,0.75\nsmooth,0.875\n"))
	means, _ := results.Summary([]string{"method"}, "mean")
	_ = means.Write(os.Stdout, "csv")
	// Output:
	// method,lami
	// plain,0.625
	// smooth,0.875
}
