package main

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	referenceEntry = regexp.MustCompile("(?s)^(\\S+)\n\n`([^`]+)`\n(.*)")
	builtinAliases = regexp.MustCompile("(?m)^- Also: `(.*)`$")
	paramAliases   = regexp.MustCompile("(?m)^- `(\\w+)`: .* Also called (.*)\\.$")
	// One parameter of a signature. Commas inside a default's quotes or brackets do not end it.
	signatureParam = regexp.MustCompile(`(?:"(?:\\.|[^"\\])*"|\[[^]]*]|\([^)]*\)|[^, ])+`)

	commandList = regexp.MustCompile(`(?s)Available Commands:\n(.*?)\n\n`)
	firstWord   = regexp.MustCompile(`(?m)^ *(\w+)`)
	flagHelp    = regexp.MustCompile(`(?m)^  (?:(-\w), |    )(--[\w-]+)( \w+)?  .*?( \(default .*\))?$`)

	// An example asks for a parameter by its name, or for several in a comprehension.
	paramCall = regexp.MustCompile(`param\("\w+"|param\(name.* for name in \[[^]]*]`)
	// It may also ask for all the arguments of a builtin.
	paramsForCall   = regexp.MustCompile(`params_for\(([\w.]+)\)`)
	documentedParam = regexp.MustCompile("(?m)^- `(\\w+)`")
	commonParamList = regexp.MustCompile(`(?m)^- \[Common].*`)
	codeWord        = regexp.MustCompile("`(\\w+)`")
	quotedWord      = regexp.MustCompile(`"(\w+)"`)
)

// describeInterface asks a binary what scripts and command lines can rely on. Each line has fields between tabs.
func (b binary) describeInterface(t *testing.T) string {
	t.Helper()
	lines := slices.Concat(b.describeBuiltins(t), b.describeCommands(t), b.describeExamples(t))
	return strings.Join(lines, "\n") + "\n"
}

// describeBuiltins gives a line to each name of a builtin. A parameter with aliases is written name|alias=default.
func (b binary) describeBuiltins(t *testing.T) (lines []string) {
	for _, section := range strings.Split(b.output(t, ".", "doc", "--markdown"), "\n### ")[1:] {
		entry := referenceEntry.FindStringSubmatch(section)
		if entry == nil {
			t.Fatalf("this entry of the reference has no signature:\n%s", section)
		}
		names, signature, text := []string{entry[1]}, entry[2], entry[3]
		if also := builtinAliases.FindStringSubmatch(text); also != nil {
			names = append(names, strings.Split(also[1], "`, `")...)
		}
		aliases := map[string]string{}
		for _, match := range paramAliases.FindAllStringSubmatch(text, -1) {
			aliases[match[1]] = "|" + strings.ReplaceAll(match[2], " or ", "|")
		}
		kind, params := "attribute", ""
		if _, list, callable := strings.Cut(signature, "("); callable {
			kind = "function"
			for _, param := range signatureParam.FindAllString(strings.TrimSuffix(list, ")"), -1) {
				name, _, _ := strings.Cut(param, "=")
				params += "\t" + name + aliases[name] + param[len(name):]
			}
		}
		for _, name := range names {
			lines = append(lines, kind+"\t"+name+params)
		}
	}
	return lines
}

func (b binary) describeCommands(t *testing.T) (lines []string) {
	commands := [][]string{nil}
	for _, match := range firstWord.FindAllStringSubmatch(commandList.FindString(b.output(t, ".", "--help")), -1)[1:] {
		commands = append(commands, match[1:])
	}
	for _, command := range commands {
		line := "command\t" + strings.Join(append([]string{"theseus"}, command...), " ")
		for _, match := range flagHelp.FindAllStringSubmatch(b.output(t, ".", append(command, "--help")...), -1) {
			short, long, value, defaultValue := match[1], match[2], match[3], match[4]
			if value != "" {
				long += " VALUE"
			}
			line += "\t" + long
			if short != "" {
				line += "\t" + short + " for " + long
			}
			if defaultValue != "" && match[2] != "--jobs" { // whose default is the machine's number of cores
				line += "\t" + long + defaultValue
			}
		}
		lines = append(lines, line)
	}
	return lines
}

// referenceOf returns the section of the reference that describes a builtin.
func referenceOf(reference, builtin string) string {
	for _, section := range strings.Split(reference, "\n### ") {
		if entry := referenceEntry.FindStringSubmatch(section); entry != nil && entry[1] == builtin {
			return section
		}
	}
	return ""
}

func (b binary) describeExamples(t *testing.T) (lines []string) {
	reference := b.output(t, ".", "doc", "--markdown")
	for _, example := range firstWord.FindAllStringSubmatch(b.output(t, ".", "example"), -1) {
		line := "example\t" + example[1]
		script := b.output(t, ".", "example", example[1], "--print")
		for _, call := range paramsForCall.FindAllStringSubmatch(script, -1) {
			entry := referenceOf(reference, call[1])
			own := documentedParam.FindAllStringSubmatch(entry, -1)
			common := codeWord.FindAllStringSubmatch(commonParamList.FindString(entry), -1)
			for _, match := range slices.Concat(own, common) {
				line += "\t" + match[1]
			}
		}
		calls := paramCall.FindAllString(script, -1)
		for _, name := range quotedWord.FindAllStringSubmatch(strings.Join(calls, " "), -1) {
			line += "\t" + name[1]
		}
		lines = append(lines, line)
	}
	return lines
}

// A contract is one line of a description, as statements. A later version may offer more, and may require less.
type contract struct{ offers, requires []string }

func parseContracts(description string) map[string]contract {
	contracts := map[string]contract{}
	for line := range strings.Lines(description) {
		fields := strings.Split(strings.TrimSuffix(line, "\n"), "\t")
		subject := fields[0] + " " + fields[1]
		if fields[0] == "function" {
			contracts[subject] = functionContract(fields[2:])
		} else {
			contracts[subject] = contract{offers: fields[2:]}
		}
	}
	return contracts
}

func functionContract(params []string) (c contract) {
	keywordOnly := false
	for i, param := range params {
		names, defaultValue, optional := strings.Cut(param, "=")
		place := fmt.Sprintf("argument %d", i+1)
		switch {
		case strings.HasPrefix(param, "**"):
			c.offers = append(c.offers, "any keyword")
			continue
		case strings.HasPrefix(param, "*"):
			keywordOnly = true
			if param != "*" {
				c.offers = append(c.offers, "any number of arguments from "+place)
			}
			continue
		case !optional && keywordOnly:
			c.requires = append(c.requires, names)
		case !optional:
			c.requires = append(c.requires, place)
		}
		for name := range strings.SplitSeq(names, "|") {
			c.offers = append(c.offers, name)
			if optional {
				c.offers = append(c.offers, name+"="+defaultValue)
			}
			if !keywordOnly {
				c.offers = append(c.offers, name+" as "+place)
			}
		}
	}
	return c
}

// interfaceBreaks lists what could be relied on in one description, and cannot in a later one.
func interfaceBreaks(released, now string) (breaks []string) {
	later := parseContracts(now)
	for subject, before := range parseContracts(released) {
		after, exists := later[subject]
		if !exists {
			breaks = append(breaks, subject+" is gone")
			continue
		}
		for _, offer := range before.offers {
			if !slices.Contains(after.offers, offer) {
				breaks = append(breaks, subject+" no longer takes "+offer)
			}
		}
		for _, requirement := range after.requires {
			if !slices.Contains(before.requires, requirement) {
				breaks = append(breaks, subject+" now requires "+requirement)
			}
		}
	}
	slices.Sort(breaks)
	return breaks
}

func TestInterfaceBreaksAreToldFromAdditions(t *testing.T) {
	tabs := strings.NewReplacer(" ", "\t").Replace
	released := tabs("function f a b|beta=1 * c=2")
	for now, broken := range map[string]bool{
		"function f a b|beta=1 * c=2":         false,
		"function f a b|beta=1 d=0 * e=1 c=2": false,
		"function f a=0 b|beta=1 c=2":         false,
		"function f x|a b|beta=1 * c=2":       false,
		"function g a b|beta=1 * c=2":         true,
		"attribute f":                         true,
		"function f a b|beta=1":               true,
		"function f a b=1 * c=2":              true,
		"function f a b|beta=3 * c=2":         true,
		"function f a b|beta * c=2":           true,
		"function f a d=0 b|beta=1 * c=2":     true,
		"function f a * b|beta=1 c=2":         true,
		"function f a b|beta=1 * c=2 d":       true,
	} {
		breaks := interfaceBreaks(released, tabs(now))
		if (len(breaks) > 0) != broken {
			t.Errorf("%s: got the breaks %q, want broken=%v", now, breaks, broken)
		}
	}
}
