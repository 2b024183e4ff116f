// Package builtins binds the library to scripts. Each folder declares one module or
// type of the reference, and bind holds what they share. No algorithm lives here.
//
// It is a part of the theseus command, not a promised Go API: any release may
// change it.
package builtins

import (
	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/builtins/scenario"
	"github.com/theseus-bench/theseus/builtins/show"
	"github.com/theseus-bench/theseus/lang"

	// Importing a folder declares its builtins.
	_ "github.com/theseus-bench/theseus/builtins/analyze"
	_ "github.com/theseus-bench/theseus/builtins/cite"
	_ "github.com/theseus-bench/theseus/builtins/communities"
	_ "github.com/theseus-bench/theseus/builtins/compare"
	_ "github.com/theseus-bench/theseus/builtins/datasets"
	_ "github.com/theseus-bench/theseus/builtins/describe"
	_ "github.com/theseus-bench/theseus/builtins/detect"
	_ "github.com/theseus-bench/theseus/builtins/generate"
	_ "github.com/theseus-bench/theseus/builtins/graph"
	_ "github.com/theseus-bench/theseus/builtins/plot"
	_ "github.com/theseus-bench/theseus/builtins/read"
	_ "github.com/theseus-bench/theseus/builtins/report"
	_ "github.com/theseus-bench/theseus/builtins/score"
	_ "github.com/theseus-bench/theseus/builtins/stats"
	_ "github.com/theseus-bench/theseus/builtins/suites"
	_ "github.com/theseus-bench/theseus/builtins/sweep"
	_ "github.com/theseus-bench/theseus/builtins/table"
	_ "github.com/theseus-bench/theseus/builtins/time"
	_ "github.com/theseus-bench/theseus/builtins/track"
	_ "github.com/theseus-bench/theseus/builtins/write"
)

// Registry returns the declarations of all builtins.
func Registry() *lang.Registry { return bind.Registry }

// A Host says what a run may do. Put a pointer to one in lang.Config.Host.
type Host = bind.Host

var (
	// Finish ends a script by running the scenarios that it never ran.
	Finish = scenario.Finish
	// Render gives a value as a notebook shows it.
	Render = show.Render
)
