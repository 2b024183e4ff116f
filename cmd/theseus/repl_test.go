//go:build unix

package main

import (
	"encoding/base64"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/theseus-bench/theseus/scripts"
)

func TestPromptEditsAndCompletes(t *testing.T) {
	t.Parallel()
	term := prompt(t, t.TempDir())
	term.gives("13"+left+"2\r", "123")
	term.gives("+ 49"+backspace+ctrlA+"_ \r", "127")
	term.gives("long_name = 'é'\rlong_\t.upp\t()\r", `"É"`)
	term.gives("detect.dyna\t\r", "<built-in function detect.dynamo>")
	term.gives("round(1.26, dig\t1)\r", "1.3")
	term.press("score.s\t\t")
	term.expect("sm_l +sm_n +sm_p")
	term.press(ctrlC)
	term.expect(`\^C`)
	term.gives("def f():\r\tif True:\r\t\treturn later\r\rlater = 6\rf()\r", "6")
	term.press("round?\r")
	term.expect("Rounds a number")
	term.gives("list(range(5000))\r", "(a list of length 5000; print(_) shows all of it)")
}

func TestPromptCompletesPathsAndItems(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	saveFile(t, folder, "my table.csv", "a\n1\n2\n3\n")
	term := prompt(t, folder)
	term.gives("len(read_table('my t\t'))\r", "3")
	term.gives("g = Graph([[(1, 2), (2, 3)]])\rg[0].num_e\t\r", "2")
	term.gives("g[0].num_edges.\t"+backspace+" + g[0].num_nodes.\t"+backspace+"\r", "5")
	term.gives("c = Communities([{'a': [1]}])\rc[-1].ke\t()\r", `["a"]`)
}

func TestLongHelpIsPagedOnlyAtATerminal(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	start := func(pager string, command ...string) *terminal {
		term := openTerminal(t)
		term.start(folder, append([]string{"env", "PAGER=" + pager}, command...)...)
		return term
	}
	const marking = "sed s/^/paged:/"
	term := start(marking, "theseus")
	term.expect(">>> ")
	term.press("help()\r")
	term.expect(`(?s)paged:Functions.*>>> `)
	term.press("help(round)\r")
	term.expect(`\n  Rounds a number`)
	start(marking, "theseus", "doc").expect(`paged:Functions`)
	start(marking, "sh", "-c", "theseus doc | cat").expect(`\nFunctions`)
	start("no-such-pager", "theseus", "doc").expect(`\nFunctions`)
	start("", "theseus", "doc", "OVERLAP").expect(`(?s)Entries that mention "OVERLAP".*score\.onmi`)
}

func TestShowPreviewsAFigure(t *testing.T) {
	t.Parallel()
	const script = `f = plot.lines([dict(x=1, y=2), dict(x=2, y=3)], "x", "y", width=2, height=2)
write(f, "f.png"); show(f); print("done")`
	const kitty, iterm = `\x1b_G[^;]*;([^\x1b]*)\x1b\\`, `\x1b\]1337;File=inline=1[^:]*:([^\a]*)\a`
	for variables, pattern := range map[string]string{
		"TERM=xterm-kitty":                kitty,
		"TERM=xterm TERM_PROGRAM=WezTerm": iterm,
		"TERM=xterm-kitty TMUX=yes":       "",
		"TERM=xterm":                      "",
	} {
		folder, term := t.TempDir(), openTerminal(t)
		unset := "env TMUX= STY= ZELLIJ= TERM_PROGRAM= LC_TERMINAL= "
		term.start(folder, append(strings.Fields(unset+variables), "theseus", "run", "--out=.", "-e", script)...)
		screen := term.expect(`\ndone`)
		var picture string
		if pattern == "" {
			picture = contentsOf(folder, regexp.MustCompile(`preview-\w+\.png`).FindString(screen))
		} else {
			for _, chunk := range regexp.MustCompile(pattern).FindAllStringSubmatch(screen, -1) {
				decoded, _ := base64.StdEncoding.DecodeString(chunk[1])
				picture += string(decoded)
			}
		}
		if picture == "" || picture != contentsOf(folder, "f.png") {
			t.Errorf("%s: the preview is not the figure: %.200q", variables, screen)
		}
	}
}

func TestPromptEndsABlockAtABlankLine(t *testing.T) {
	t.Parallel()
	term := prompt(t, t.TempDir())
	term.press("for i in [7]:\r")
	term.expect(`\.\.\. `)
	term.gives("\tprint(i * 3)\r\r", "21")
}

func TestPromptKeepsHistory(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	term := prompt(t, folder)
	term.gives("111 * 3\r", "333")
	term.gives("222 * 2\r", "444")
	term.gives(up+up+"\r", "333")
	term.close()
	term = prompt(t, folder)
	term.gives(ctrlR+"222\r", "444")
}

func TestPromptTakesAPastedScript(t *testing.T) {
	t.Parallel()
	script, _ := scripts.Files.ReadFile("listing1.star")
	listing, _, _ := strings.Cut(string(script), "# ----")
	term := prompt(t, t.TempDir())
	term.press(typed(listing + "def f(x):\n    y = x + 1\n\n\n    # why\n    return y * 2\n\nprint(f(20), my_scenario)\n"))
	if shown := term.expect(`\n42 <Scenario: 12 events`); strings.Contains(shown, "<input") {
		t.Errorf("the paste gave an error:\n%s", shown)
	}
}

func TestCtrlCStopsAnEntryAndKeepsTheSession(t *testing.T) {
	t.Parallel()
	term := prompt(t, t.TempDir())
	term.press("kept = [5]\rdef spin(i=0):\r\twhile True: pass\r\rif kept:\r")
	term.expect(`if kept:[^\n]*\n[^\n]*\.\.\. `)
	term.gives(ctrlC+"kept\r", "[5]")
	for _, endless := range []string{"spin()", `generate.greene("switch", steps=1000)`, `sweep(spin, {"i": range(9)})`, "max(range(1 << 62))"} {
		term.press(`print("be" + "gun"); ` + endless + "\r")
		term.expect("begun")
		time.Sleep(50 * time.Millisecond) // to be inside the call
		term.press(ctrlC)
		term.expect(`(?s)interrupted.*>>> `)
		term.gives("kept.append(1); kept[0]\r", "5")
	}
}

func TestLeavingRestoresTheTerminal(t *testing.T) {
	t.Parallel()
	for status, leave := range []func(*terminal){
		func(term *terminal) { term.press(ctrlD) },
		func(term *terminal) { _ = term.command.Process.Signal(syscall.SIGTERM) },
	} {
		term := openTerminal(t)
		before := term.settings()
		term.start(t.TempDir(), "theseus")
		term.expect(">>> ")
		term.press("oops\r")
		term.expect(`(?s)undefined: oops.*>>> `)
		if term.settings() == before {
			t.Fatal("the editor has not changed the terminal, so this shows nothing")
		}
		leave(term)
		term.ends(status)
		wantSame(t, "the terminal's settings", term.settings(), before)
	}
}

func TestOnlyThePersonAtThePromptIsUnbounded(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	saveFile(t, folder, "answer.csv", "step,node,community\n0,1,a\n0,2,a\n")
	saveFile(t, folder, "s.star", "table = Table([{'a': 1}])\nwrite(table, '../script.csv')\n")
	term := prompt(t, folder, "run", "-i", "s.star", "--out=out")
	term.gives("write(table, '../typed.csv')\r", `"typed.csv"`)
	term.gives("len(detect.external(Graph([[(1, 2)]]), ['cp', 'answer.csv', '{out}']))\r", "1")
	if contentsOf(folder, "typed.csv") != "a\n1\n" || contentsOf(folder, "script.csv") != "" {
		t.Error("want the typed write outside --out, and not the script's")
	}
}

func TestASweepShowsProgressOnATerminal(t *testing.T) {
	t.Parallel()
	folder, gate := newStudy(t, oneSweep)
	gate.hold("1")
	gate.hold("3")
	term := openTerminal(t)
	term.start(folder, "theseus", "run", "my study.star", "--allow-exec", "--jobs=1")
	term.expect(`sweep.*\(1/4\)`)
	gate.release("1")
	term.expect(`left.*\(3/4\)`)
	term.press(ctrlC)
	term.ends(130)
}

// BenchmarkStartUp is the time from starting the built binary to its first prompt.
func BenchmarkStartUp(b *testing.B) {
	folder := b.TempDir()
	binary := filepath.Join(folder, "theseus")
	if printed, err := exec.Command("go", "build", "-o", binary, ".").CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, printed)
	}
	for b.Loop() {
		term := openTerminal(b)
		term.start(folder, binary)
		term.expect(">>> ")
		b.StopTimer()
		term.close()
		b.StartTimer()
	}
}
