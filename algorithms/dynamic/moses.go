package dynamic

import "github.com/theseus-bench/theseus/algorithms/moses"

// MOSES returns moses.Find as a Static method. Its communities may overlap and
// may leave nodes out.
func MOSES() Static { return moses.Find }
