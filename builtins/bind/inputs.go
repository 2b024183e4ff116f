package bind

import (
	"github.com/theseus-bench/theseus/eval/sweep"
	"github.com/theseus-bench/theseus/lang"
)

// InputPath returns the argument that names a file, folder or glob to read. Every
// builtin that reads must get its path here, before it reads, so that a sweep
// computes the cell again once the contents have changed.
func InputPath(c *lang.Call, param string) string {
	path := c.Text(param)
	if path != "" {
		sweep.DependOnPath(c.Context(), path)
	}
	return path
}
