package slurm

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// reserved are the options of sbatch that would take an array out of our hands.
var reserved = []string{
	"-a", "--array", "-D", "--chdir", "-e", "--error", "-J", "--job-name", "-M", "--clusters", "-o", "--output",
	"-W", "--wait", "--wrap", "--test-only",
}

// ParseOptions turns what a user gave for sbatch into its arguments. One text may
// hold several options. A value may follow = or a space, and may contain spaces.
func ParseOptions(texts []string) ([]string, error) {
	var args []string
	for _, text := range texts {
		text = strings.TrimSpace(text)
		for option := range strings.SplitSeq(regexp.MustCompile(`\s+(--?[A-Za-z])`).ReplaceAllString(text, "\x00$1"), "\x00") {
			parts := regexp.MustCompile(`(?s)^(--[A-Za-z][\w-]*|-[A-Za-z])(\s*)(.*)$`).FindStringSubmatch(option)
			if parts == nil {
				return nil, fmt.Errorf("%q is not an option of sbatch, such as --time=60", option)
			}
			switch name, space, value := parts[1], parts[2], parts[3]; {
			case slices.Contains(reserved, name):
				return nil, fmt.Errorf("%s cannot be passed on, since Theseus names, places and follows the array itself", name)
			case space == "":
				args = append(args, option)
			case strings.HasPrefix(name, "--"):
				args = append(args, name+"="+value)
			default:
				args = append(args, name+value)
			}
		}
	}
	return args, nil
}
