package stats_test

import (
	"fmt"

	"github.com/theseus-bench/theseus/eval/stats"
)

// The interval is Student's: 3 ± 2.776 × √(2.5/5).
func ExampleMeanCI() {
	low, high := stats.MeanCI([]float64{1, 2, 3, 4, 5}, 0.95)
	fmt.Printf("%.3f %.3f\n", low, high)
	// Output: 1.037 4.963
}
