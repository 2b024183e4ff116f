package slurm

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
)

var (
	// reserved are the options of sbatch that would take an array out of our hands.
	reserved = []string{
		"-a", "--array", "-D", "--chdir", "-e", "--error", "-J", "--job-name", "-o", "--output", "-W", "--wait", "--wrap",
	}
	// submitNothing are those with which sbatch succeeds without a job.
	submitNothing = []string{"-h", "--help", "--usage", "-V", "--version", "--test-only"}
	// quiet would hide the job's number. It is dropped, since sbatch's other messages are not shown anyway.
	quiet = []string{"-Q", "--quiet"}

	// optionStart matches the space before an option, and the option up to its first letter.
	optionStart = regexp.MustCompile(`\s+(--?[A-Za-z])`)
	// optionParts captures an option's name, any space after it, and the rest.
	optionParts = regexp.MustCompile(`(?s)^(--[A-Za-z][\w-]*|-[A-Za-z])(\s*)(.*)$`)
	// bundle matches a short option that takes no value, with another joined to it, as in -HQ.
	bundle = regexp.MustCompile(`(?s)^(-[HOQsv])([A-Za-z].*)$`)
)

// ParseOptions turns what a user gave for sbatch into its arguments. One text may
// hold several options. A value may follow = or a space, and may contain spaces.
func ParseOptions(texts []string) ([]string, error) {
	var args []string
	for _, option := range splitOptions(texts) {
		parts := optionParts.FindStringSubmatch(option)
		if parts == nil {
			return nil, fmt.Errorf("%q is not an option of sbatch, such as --time=60", option)
		}
		name, space, value := parts[1], parts[2], parts[3]
		switch {
		case isOneOf(name, reserved):
			return nil, fmt.Errorf("%s cannot be passed on, "+
				"since Theseus names, places and follows the array itself", name)
		case isOneOf(name, submitNothing):
			return nil, fmt.Errorf("%s cannot be passed on, since sbatch would then submit nothing", name)
		case isOneOf(name, quiet):
			continue
		case space == "":
			args = append(args, option)
		case strings.HasPrefix(name, "--"):
			args = append(args, name+"="+value)
		default:
			args = append(args, name+value)
		}
	}
	return args, nil
}

// splitOptions returns each option, with its value, as a string of its own.
func splitOptions(texts []string) []string {
	var options []string
	for _, text := range texts {
		// No argument can hold a NUL byte, so one can mark where each option starts.
		marked := optionStart.ReplaceAllString(strings.TrimSpace(text), "\x00$1")
		for option := range strings.SplitSeq(marked, "\x00") {
			for bundle.MatchString(option) {
				options = append(options, option[:2])
				option = "-" + option[2:]
			}
			options = append(options, option)
		}
	}
	return options
}

// isOneOf reports whether name is one of the options or abbreviates one: sbatch reads --out as --output.
func isOneOf(name string, options []string) bool {
	return slices.ContainsFunc(options, func(option string) bool { return strings.HasPrefix(option, name) })
}

// RequestedClusters returns the clusters, separated by commas, among which sbatch
// will choose, or "" for the local one. The options come from ParseOptions.
func RequestedClusters(options []string) string {
	for _, option := range slices.Backward(options) {
		for _, prefix := range []string{"--clusters=", "--cluster=", "-M"} {
			if clusters, found := strings.CutPrefix(option, prefix); found {
				return clusters
			}
		}
	}
	// sbatch reads both variables, and its manual does not say which wins.
	both := []string{os.Getenv("SBATCH_CLUSTERS"), os.Getenv("SLURM_CLUSTERS")}
	return strings.Trim(strings.Join(slices.Compact(both), ","), ",")
}
