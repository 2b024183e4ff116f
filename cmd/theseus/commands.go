package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"regexp"
	"runtime"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"
	"github.com/theseus-bench/theseus/builtins"
	"github.com/theseus-bench/theseus/lang"
	"github.com/theseus-bench/theseus/lang/repl"
	"github.com/theseus-bench/theseus/scripts"
)

func newRunCommand(flags *flags) *cobra.Command {
	var code string
	var interactive bool
	command := &cobra.Command{
		Use:   "run SCRIPT [name=value...]",
		Short: "Run a script; - reads it from standard input",
		RunE: func(command *cobra.Command, args []string) error {
			j := job{name: "<command line>", script: []byte(code), interactive: interactive}
			if command.Flags().Changed("eval") {
				return flags.runWith(j, args)
			}
			if len(args) == 0 {
				return errors.New("run needs a script, - for standard input, or -e CODE")
			}
			var err error
			if j.script, err = lang.ReadScript(args[0]); err != nil {
				return failure{fmt.Errorf("theseus: %w", err)}
			}
			if j.name = args[0]; j.name == "-" {
				j.name = "<stdin>"
			} else if info, err := os.Stat(j.name); err == nil {
				j.fromFile = info.Mode().IsRegular()
			}
			return flags.runWith(j, args[1:])
		},
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return []string{"star"}, cobra.ShellCompDirectiveFilterFileExt
		},
	}
	command.Flags().StringVarP(&code, "eval", "e", "", "run `CODE` in place of a file")
	command.Flags().BoolVarP(&interactive, "interactive", "i", false, "then enter the REPL with the script's globals")
	return command
}

func newREPLCommand(flags *flags) *cobra.Command {
	return &cobra.Command{
		Use:   "repl [name=value...]",
		Short: "Start the interactive prompt",
		RunE:  func(_ *cobra.Command, args []string) error { return flags.runWith(job{interactive: true}, args) },
	}
}

// examples returns the names of the embedded scripts, and what each does.
func examples() (names, summaries []string) {
	files, _ := fs.Glob(scripts.Files, "*.star")
	for _, file := range files {
		script, _ := scripts.Files.ReadFile(file)
		first, _, _ := strings.Cut(string(script), "\n")
		names, summaries = append(names, strings.TrimSuffix(file, ".star")), append(summaries, strings.TrimPrefix(first, "# "))
	}
	return names, summaries
}

func newExampleCommand(flags *flags) *cobra.Command {
	var show, interactive bool
	command := &cobra.Command{
		Use:   "example [NAME [name=value...]]",
		Short: "List the built-in scripts, or run one",
		RunE: func(command *cobra.Command, args []string) error {
			names, summaries := examples()
			if len(args) == 0 && show {
				return errors.New("--print needs the name of an example")
			} else if len(args) == 0 {
				var list strings.Builder
				for i, name := range names {
					fmt.Fprintf(&list, "%-20s %s\n", name, summaries[i])
				}
				return say(command, list.String())
			}
			file := strings.TrimSuffix(args[0], ".star") + ".star"
			script, err := scripts.Files.ReadFile(file)
			if err != nil {
				return fmt.Errorf("no example %q%s; there are %s", args[0], lang.DidYouMean(args[0], names), strings.Join(names, ", "))
			} else if show {
				return say(command, string(script))
			}
			return flags.runWith(job{name: file, script: script, interactive: interactive}, args[1:])
		},
		ValidArgsFunction: completeExample,
	}
	command.Flags().BoolVar(&show, "print", false, "show the script's source and do not run it")
	command.Flags().BoolVarP(&interactive, "interactive", "i", false, "then enter the REPL with the script's globals")
	return command
}

func completeExample(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
	var choices []string
	if len(args) > 0 {
		script, _ := scripts.Files.ReadFile(args[0] + ".star")
		for _, match := range regexp.MustCompile(`\bparam\("(\w+)"`).FindAllSubmatch(script, -1) {
			choices = append(choices, string(match[1])+"=")
		}
		return choices, cobra.ShellCompDirectiveNoSpace
	}
	names, summaries := examples()
	for i, name := range names {
		choices = append(choices, name+"\t"+summaries[i])
	}
	return choices, cobra.ShellCompDirectiveNoFileComp
}

func newDocCommand() *cobra.Command {
	var markdown bool
	command := &cobra.Command{
		Use:   "doc [NAME | WORD]",
		Short: "Show the reference or one builtin's entry, or search by word",
		Args:  cobra.MaximumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			if markdown {
				return say(command, builtins.Registry().Reference())
			}
			text, err := builtins.Registry().Help(strings.Join(args, ""))
			if err != nil {
				return err
			}
			if repl.Page(command.Context(), text) {
				return nil
			}
			return say(command, text)
		},
		ValidArgsFunction: func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
			return builtins.Registry().HelpNames(), cobra.ShellCompDirectiveNoFileComp
		},
	}
	command.Flags().BoolVar(&markdown, "markdown", false, "print every entry, as Markdown")
	return command
}

// The linker sets these in make's builds, since Go may be told not to stamp a commit.
var release, revision = "development", ""

func newVersionCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "version",
		Short: "Show the version and the commit",
		Args:  cobra.NoArgs,
		RunE:  func(command *cobra.Command, _ []string) error { return say(command, versionText()) },
	}
}

func versionText() string {
	return fmt.Sprintf("theseus %s (commit %s, %s, %s/%s)\n", release, commitText(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

// shortVersion leaves out the platform, since a journal may move between machines.
func shortVersion() string { return fmt.Sprintf("%s (commit %s)", release, commitText()) }

func commitText() string {
	commit, modified := cmp.Or(revision, "unknown"), ""
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if setting.Key == "vcs.revision" {
				commit = setting.Value[:min(12, len(setting.Value))]
			} else if setting.Key == "vcs.modified" && setting.Value == "true" {
				modified = " with changes"
			}
		}
	}
	return commit + modified
}

func say(command *cobra.Command, text string) error {
	if _, err := fmt.Fprint(command.OutOrStdout(), text); err != nil {
		return failure{err}
	}
	return nil
}
