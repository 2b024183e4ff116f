package stream_test

import (
	"context"
	"fmt"
	"log"

	"github.com/theseus-bench/theseus/core/format"
	"github.com/theseus-bench/theseus/core/stream"
)

// A file is read once, and then filtered and cut into windows of several lengths.
func Example() {
	ctx := context.Background()
	s, err := format.ReadStream(ctx, "testdata/calls.csv", format.Options{Timezone: "Europe/Paris"})
	if err != nil {
		log.Fatal(err)
	}
	calls := s.Where(func(row stream.Row) bool { return row.Text("kind") == "call" })
	for _, window := range []string{"day", "month", "quarter"} {
		g, err := calls.Graph(ctx, stream.Options{Window: window})
		if err != nil {
			log.Fatal(err)
		}
		var labels []string
		for t := range g.Len() {
			labels = append(labels, g.Times().Label(t))
		}
		fmt.Printf("%s: %q\n", window, labels)
	}
	// Output:
	// day: ["2021-03-27" "2021-03-28" "2021-04-01"]
	// month: ["2021-03" "2021-04"]
	// quarter: ["2021 Q1" "2021 Q2"]
}
