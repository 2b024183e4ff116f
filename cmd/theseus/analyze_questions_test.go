//go:build unix

package main

import (
	"regexp"
	"strings"
	"testing"
)

// twoQuestions has lists in a cell, and dates that may be read two ways.
const twoQuestions = "From,To,Date\nann,bo; cy,03/04/2020\nbo,cy; di,04/03/2020\n"

func TestAnalyzeAsksAtATerminalAndGoesOn(t *testing.T) {
	folder := t.TempDir()
	saveFile(t, folder, "it's mail.csv", twoQuestions)
	term := openTerminal(t)
	term.start(folder, "theseus", "analyze", "it's mail.csv", "method=no_smoothing", "--out", "results")
	term.expect(`(?s)hold lists.*The file begins:\s+From,To,Date.*1\) split=";".*from 1 to 2, or q to stop: `)
	term.press("7\r")
	term.expect("or q to stop: ")
	term.press("1\r")
	term.expect(`(?s)2\) dates="month-first".*to stop: `)
	term.press("2\r")
	term.expect(`4 rows among 4 nodes, from 2020-03-04 to 2020-04-03`)
	term.expect(`without questions:\s+`)
	command := strings.TrimSpace(term.expect(`\r\n`))
	term.ends(0)
	if printed, noted, ok := (remedyCase{t, folder, ""}).shell(command); !ok || !strings.Contains(printed, "4 rows among 4 nodes") ||
		!strings.Contains(command, "--out results") {
		t.Errorf("%s gives\n%s%s", command, printed, noted)
	}
}

func TestAnalyzeStopsWhenTheUserGivesUp(t *testing.T) {
	folder := t.TempDir()
	saveFile(t, folder, "mail.csv", twoQuestions)
	for _, keys := range []string{"q\r", ctrlD} {
		term := openTerminal(t)
		term.start(folder, "theseus", "analyze", "mail.csv")
		term.expect("to stop: ")
		term.press(keys)
		term.expect(`theseus analyze mail.csv 'split=";"'`)
		term.ends(1)
	}
}

// Without a terminal, each answer is a command. All of them must end, with the earlier answers kept.
func TestAnalyzeGivesCommandsWithoutATerminal(t *testing.T) {
	folder := t.TempDir()
	saveFile(t, folder, "mail.csv", twoQuestions)
	saveFile(t, folder, "ties.csv", "source,target\n1,2\n2,3\n")
	saveFile(t, folder, "truth.csv", "id,dept,age\n1,A,30\n2,A,40\n3,B,50\n")
	commands := regexp.MustCompile(`(?m)^    (theseus analyze .*)$`)
	var follow func(command string, depth int) (ends int)
	follow = func(command string, depth int) (ends int) {
		_, noted, ok := remedyCase{t, folder, ""}.shell("echo 1 | " + command)
		if ok {
			return 1
		}
		suggested := commands.FindAllStringSubmatch(noted, -1)
		if suggested == nil || depth == 2 || strings.Contains(noted, "Type a number") {
			t.Fatalf("%s is a dead end:\n%s", command, noted)
		}
		for _, next := range suggested {
			ends += follow(next[1], depth+1)
		}
		return ends
	}
	for command, want := range map[string]int{"mail.csv": 4, "ties.csv truth=truth.csv": 2} {
		if got := follow("theseus analyze "+command+" method=no_smoothing", 0); got != want {
			t.Errorf("%s has %d ways to an end, want %d", command, got, want)
		}
	}
}
