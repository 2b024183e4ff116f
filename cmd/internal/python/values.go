package python

import (
	"encoding/base64"
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

// None, bools, numbers, strings and lists travel as JSON has them. Any other value is an
// object {"tag": [parts]}, such as {"tuple": [1, 2]} or {"object": [7, "Graph"]}.

// objects are the values that stay in the engine while Python holds their numbers.
type objects struct {
	mu      sync.Mutex
	values  map[int]starlark.Value
	last    int
	release *time.Timer
}

func (o *objects) keep(v starlark.Value) int {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.values == nil {
		o.values = map[int]starlark.Value{}
	}
	o.last++
	o.values[o.last] = v
	return o.last
}

func (o *objects) get(id int) (starlark.Value, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if v := o.values[id]; v != nil {
		return v, nil
	}
	return nil, fmt.Errorf("object %d has been dropped", id)
}

func (o *objects) count() int {
	o.mu.Lock()
	defer o.mu.Unlock()
	return len(o.values)
}

// drop gives the memory back once the drops pause, since an idle engine would not collect for minutes.
func (o *objects) drop(id int) {
	const pause = time.Second
	o.mu.Lock()
	defer o.mu.Unlock()
	delete(o.values, id)
	if o.release == nil {
		o.release = time.AfterFunc(pause, debug.FreeOSMemory)
	}
	o.release.Reset(pause)
}

// encode appends a value. Python's JSON has infinities and NaN, though ours cannot read them.
func (o *objects) encode(out []byte, value starlark.Value) []byte {
	switch v := value.(type) {
	case starlark.NoneType:
		return append(out, "null"...)
	case starlark.Bool:
		return strconv.AppendBool(out, bool(v))
	case starlark.Int:
		return append(out, v.String()...)
	case starlark.Float:
		switch x := float64(v); {
		case math.IsNaN(x):
			return append(out, "NaN"...)
		case math.IsInf(x, 1):
			return append(out, "Infinity"...)
		case math.IsInf(x, -1):
			return append(out, "-Infinity"...)
		}
		return append(out, v.String()...)
	case starlark.String:
		quoted, _ := json.Marshal(string(v)) // a string always can be
		return append(out, quoted...)
	case starlark.Bytes:
		return o.encodeTagged(out, "bytes", starlark.String(base64.StdEncoding.EncodeToString([]byte(v))))
	case *starlark.List:
		return o.encodeList(out, slices.Collect(v.Elements()))
	case starlark.Tuple:
		return o.encodeTagged(out, "tuple", v...)
	case *starlark.Set:
		return o.encodeTagged(out, "set", slices.Collect(v.Elements())...)
	case *starlark.Dict:
		return o.encodeTagged(out, "dict", slices.Concat(v.Items()...)...)
	case *function:
		return o.encodeTagged(out, "function", v.id)
	}
	return o.encodeTagged(out, "object", starlark.MakeInt(o.keep(value)), starlark.String(value.Type()))
}

func (o *objects) encodeList(out []byte, items []starlark.Value) []byte {
	out = append(out, '[')
	for i, item := range items {
		if i > 0 {
			out = append(out, ',')
		}
		out = o.encode(out, item)
	}
	return append(out, ']')
}

func (o *objects) encodeTagged(out []byte, tag string, parts ...starlark.Value) []byte {
	return append(o.encodeList(fmt.Appendf(out, "{%q:", tag), parts), '}')
}

// A decoder reads the value of one message. It trusts the package to give each tag its parts.
type decoder struct {
	*server
	blobs       [][]byte
	sawFunction bool
}

func (d *decoder) decode(value any) (starlark.Value, error) {
	switch v := value.(type) {
	case bool:
		return starlark.Bool(v), nil
	case string:
		return starlark.String(v), nil
	case json.Number:
		if whole, isWhole := new(big.Int).SetString(string(v), 10); isWhole {
			return starlark.MakeBigInt(whole), nil
		}
		x, err := v.Float64()
		return starlark.Float(x), err
	case []any:
		items, err := d.decodeAll(v)
		return starlark.NewList(items), err
	case map[string]any:
		for tag, listed := range v {
			parts, err := d.decodeAll(listed.([]any))
			if err != nil {
				return nil, err
			}
			return d.tagged(tag, parts)
		}
	}
	return starlark.None, nil
}

func (d *decoder) decodeAll(items []any) (values starlark.Tuple, err error) {
	values = make(starlark.Tuple, len(items))
	for i := 0; i < len(items) && err == nil; i++ {
		values[i], err = d.decode(items[i])
	}
	return values, err
}

func (d *decoder) tagged(tag string, parts starlark.Tuple) (starlark.Value, error) {
	text := func(i int) string { return lang.Str(parts[i]) }
	number := func(i int) int {
		n, _ := strconv.Atoi(text(i))
		return n
	}
	switch tag {
	case "tuple":
		return parts, nil
	case "float":
		x, err := strconv.ParseFloat(text(0), 64)
		return starlark.Float(x), err
	case "dict":
		dict := starlark.NewDict(len(parts) / 2)
		for pair := range slices.Chunk(parts, 2) {
			if err := dict.SetKey(pair[0], pair[1]); err != nil {
				return nil, err
			}
		}
		return dict, nil
	case "object":
		return d.objects.get(number(0))
	case "file":
		return &bind.FileValue{Name: text(0), Data: d.blobs[number(1)]}, nil
	case "function":
		d.sawFunction = true
		return &function{server: d.server, id: parts[0], name: text(1), digest: text(2), keywords: strings.Fields(text(3))}, nil
	case "operation":
		if operation := d.operations[text(0)]; operation != nil {
			return operation, nil
		}
	case "builtin":
		if builtin := d.interpreter.Lookup(text(0)); builtin != nil {
			return builtin, nil
		}
	}
	return nil, fmt.Errorf("the engine knows no %s %v; it may be of another release than the package", tag, parts)
}

// dictOf returns the dict of pairs whose keys are strings.
func dictOf(pairs ...starlark.Tuple) *starlark.Dict {
	dict := starlark.NewDict(len(pairs))
	for _, pair := range pairs {
		_ = dict.SetKey(pair[0], pair[1]) // a string is hashable
	}
	return dict
}

func entry(key string, value starlark.Value) starlark.Tuple {
	return starlark.Tuple{starlark.String(key), value}
}
