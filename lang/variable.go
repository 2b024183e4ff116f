package lang

import (
	"fmt"

	"go.starlark.net/starlark"
)

// Variable returns the value that a name has on the calling line, or else its predeclared one.
func (c *Call) Variable(name string) (starlark.Value, error) {
	for depth := range c.thread.CallStackDepth() {
		frame := c.thread.DebugFrame(depth)
		fn, scripted := frame.Callable().(*starlark.Function)
		if !scripted {
			continue
		}
		for i := range frame.NumLocals() {
			binding, value := frame.Local(i)
			if binding.Name != name || value == nil {
				continue
			}
			if value.Type() == "cell" { // which the interpreter does not let us open
				return nil, fmt.Errorf("cannot follow a local %s that an inner function uses too", name)
			}
			return value, nil
		}
		for i := range fn.NumFreeVars() {
			if binding, value := fn.FreeVar(i); binding.Name == name && value != nil {
				return value, nil
			}
		}
		// An interactive session keeps its globals among the module's predeclared names.
		for _, scope := range []starlark.StringDict{fn.Globals(), fn.Module().Predeclared()} {
			if value := scope[name]; value != nil {
				return value, nil
			}
		}
		break
	}
	return c.Predeclared(name), nil
}
