// Package worktest helps benchmarks to measure work, on Unix.
package worktest
