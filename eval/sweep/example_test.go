package sweep_test

import (
	"context"
	"fmt"
	"log"
	"strconv"

	"github.com/theseus-bench/theseus/eval/sweep"
	"github.com/theseus-bench/theseus/eval/table"
)

func Example() {
	squares := sweep.Sweep{
		Cells:  2,
		Params: func(cell int) table.Row { return table.Row{{Name: "n", Value: cell + 1}} },
		Key:    strconv.Itoa,
		Compute: func(_ context.Context, cell int) (sweep.Result, error) {
			return sweep.Result{Rows: []table.Row{{{Name: "square", Value: (cell + 1) * (cell + 1)}}}}, nil
		},
		Journal: sweep.NewJournal(sweep.Identity{"the formula": "n*n"}), // OpenJournal keeps one in a file
	}
	if _, err := squares.Run(context.Background()); err != nil {
		log.Fatal(err)
	}
	squares.Cells = 3
	fmt.Println("to compute:", squares.Missing())
	results, err := squares.Run(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(results.Column("square"))
	// Output:
	// to compute: [2]
	// [1 4 9] <nil>
}
