package format_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/theseus-bench/theseus/core/format"
)

func Example() {
	ctx := context.Background()
	g, err := format.ReadGraph(ctx, "testdata/calls.csv", format.Options{Window: "1d", Note: func(line string) { fmt.Println(line) }})
	if err != nil {
		log.Fatal(err)
	}
	if err := format.WriteGraph(ctx, os.Stdout, g, "steps"); err != nil {
		log.Fatal(err)
	}
	// Output:
	// testdata/calls.csv: separated by semicolons, a header, columns [source="From", target="To", time="Date"]; 3 rows, 3 nodes, 2 steps (times 2020-03-13T09:00:00Z to 2020-03-14T10:00:00Z in windows of 1d); dates are day-first; any direction is folded: u→v and v→u add up
	// step,source,target,weight
	// 0,Ann,Bob,2
	// 1,Bob,Cy,1
}
