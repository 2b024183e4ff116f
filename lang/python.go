package lang

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"strconv"
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/starlarkstruct"
	"go.starlark.net/syntax"
)

const pythonSource = "Python's builtin of the same name"

// pythonBuiltins are what Python users expect and Starlark lacks.
func pythonBuiltins() []Builtin {
	return []Builtin{{
		Name: "print", Source: pythonSource,
		Doc:     "Prints values on standard output. What the cells of a sweep print appears in grid order.",
		Example: `print("steps:", 3, sep=" ")`,
		Params: []Param{
			{Name: "*values", Type: Any, Doc: "What to print."},
			{Name: "sep", Type: Text, Default: " ", Doc: "Put between values."},
			{Name: "end", Type: Text, Default: "\n", Doc: "Put after the last."},
		},
		Run: func(c *Call) (starlark.Value, error) {
			texts := make([]string, len(c.Rest))
			for i, v := range c.Rest {
				texts[i] = Str(v)
			}
			_, err := io.WriteString(c.output, strings.Join(texts, c.Text("sep"))+c.Text("end"))
			return None, err
		},
	}, {
		Name: "struct", Source: "Starlark's standard struct",
		Doc:     "Makes an immutable record whose fields are read as attributes.",
		Example: `print(struct(x=1, y=2).x)`,
		Params:  []Param{{Name: "**fields", Type: Any, Doc: "The fields."}},
		Run: func(c *Call) (starlark.Value, error) {
			return &record{starlarkstruct.FromKeywords(starlarkstruct.Default, c.Keywords)}, nil
		},
	}, {
		Name: "sum", Source: pythonSource,
		Doc:     "Adds up the items. True counts as 1.",
		Example: `print(sum([1, 2, 3.5]))`,
		Params: []Param{
			{Name: "items", Type: Values, Doc: "What to add."},
			{Name: "start", Type: Any, Default: 0, Doc: "What to add them to."},
		},
		Run: sum,
	}, {
		Name: "round", Source: pythonSource,
		Doc:     "Rounds a number, halves going to the even neighbour.",
		Example: `print(round(2.5), round(0.12345, 3))`,
		Params: []Param{
			{Name: "x", Type: anyNumber, Doc: "The number."},
			{Name: "digits", Aliases: []string{"ndigits"}, Type: IntIn(-400, 400), Default: None, Doc: "Decimals to keep. Without it the result is an int."},
		},
		Run: round,
	}, {
		Name: "format", Source: pythonSource,
		Doc:     "Formats a value by a specification such as \".3f\", \">8\", \",d\" or \".1%\".",
		Example: `print(format(2 / 3, ".3f"), format(1234567, ",d"))`,
		Params: []Param{
			{Name: "x", Type: Any, Doc: "The value."},
			{Name: "spec", Type: Text, Default: "", Doc: "[[fill]align][sign][0][width][,][.precision][type], with type one of b d e E f F g G o s x X %."},
		},
		Run: func(c *Call) (starlark.Value, error) {
			text, err := formatValue(c.Value("x"), c.Text("spec"))
			return starlark.String(text), err
		},
	}}
}

var anyNumber = Type{"a number", func(_ *Call, v starlark.Value) (any, error) {
	if _, ok := starlark.AsFloat(v); !ok {
		return nil, ErrType
	}
	return v, nil
}}

func sum(c *Call) (starlark.Value, error) {
	total := c.Value("start")
	for _, item := range Arg[[]starlark.Value](c, "items") {
		if truth, ok := item.(starlark.Bool); ok {
			if item = starlark.MakeInt(0); truth {
				item = starlark.MakeInt(1)
			}
		}
		var err error
		if total, err = starlark.Binary(syntax.PLUS, total, item); err != nil {
			return nil, err
		}
	}
	return total, nil
}

func round(c *Call) (starlark.Value, error) {
	exact := new(big.Rat)
	x, isFloat := c.Value("x").(starlark.Float)
	if i, ok := c.Value("x").(starlark.Int); ok {
		exact.SetInt(i.BigInt())
	} else if exact.SetFloat64(float64(x)) == nil {
		if c.Has("digits") {
			return x, nil
		}
		return nil, errors.New("cannot round " + x.String() + " to an int")
	}
	unit, _ := new(big.Rat).SetString("1e" + strconv.Itoa(-c.Int("digits")))
	exact.Quo(exact, unit)
	whole, rest := new(big.Int).DivMod(exact.Num(), exact.Denom(), new(big.Int))
	if side := rest.Lsh(rest, 1).Cmp(exact.Denom()); side > 0 || side == 0 && whole.Bit(0) == 1 {
		whole.Add(whole, big.NewInt(1))
	}
	exact.Mul(exact.SetInt(whole), unit)
	if !isFloat || !c.Has("digits") {
		return starlark.MakeBigInt(exact.Num()), nil
	}
	rounded, _ := exact.Float64()
	if math.IsInf(rounded, 0) {
		return nil, fmt.Errorf("%v rounds to more than a float can hold", x)
	}
	return starlark.Float(math.Copysign(rounded, float64(x))), nil
}
