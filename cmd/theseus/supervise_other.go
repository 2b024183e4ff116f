//go:build !linux

package main

// supervise has nothing to do where ulimits are not read.
func supervise() (status int, supervised bool) { return 0, false }
