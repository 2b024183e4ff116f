// Package peers has only tests and benchmarks: they set Theseus beside gonum and,
// through testdata/peers.py, beside igraph, leidenalg and scikit-learn.
package peers
