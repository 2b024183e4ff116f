package lang_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func Example() {
	registry := lang.NewRegistry()
	registry.Add(lang.Builtin{
		Name:   "half",
		Params: []lang.Param{{Name: "x", Type: lang.Positive}},
		Run:    func(c *lang.Call) (starlark.Value, error) { return starlark.Float(c.Float("x") / 2), nil },
	})
	interpreter, err := lang.New(lang.Config{Registry: registry, Output: os.Stdout})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(interpreter.Run(context.Background(), "demo.star", []byte("print(half(3))\nhalf(-1)")))
	// Output:
	// 1.5
	// demo.star:2:5: half: x: got -1, want a number above 0
	//     2 | half(-1)
	//       |     ^
}
