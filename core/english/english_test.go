package english_test

import (
	"fmt"

	"github.com/theseus-bench/theseus/core/english"
)

func ExampleCount() {
	fmt.Println(english.Count(1, "community"), english.Count(2, "community"), english.Count(0, "day"), english.Count(3, "step"))
	// Output: 1 community 2 communities 0 days 3 steps
}
