package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const repository = "../.."

func manualPages() []string {
	pages, _ := filepath.Glob(repository + "/docs/*.md")
	return append(pages, repository+"/README.md")
}

func TestTheReferenceIsNotStale(t *testing.T) {
	if launch(t, t.TempDir(), "theseus", "doc", "--markdown").ends(0) != contentsOf(repository, "docs/reference.md") {
		t.Error("docs/reference.md is stale: run make docs")
	}
}

var scriptBlock = regexp.MustCompile("(?ms)^```python\n(.*?)^```$")

// slowPages have scripts that take seconds.
var slowPages = []string{"README.md", "detectors.md", "tutorial.md"}

// A page's blocks make one script. The reference's run with their builtins' tests.
func TestEveryScriptInTheManualRuns(t *testing.T) {
	for _, page := range manualPages() {
		var script strings.Builder
		for _, block := range scriptBlock.FindAllStringSubmatch(contentsOf("", page), -1) {
			script.WriteString(block[1])
		}
		if script.Len() == 0 || filepath.Base(page) == "reference.md" {
			continue
		}
		t.Run(filepath.Base(page), func(t *testing.T) {
			if testing.Short() && slices.Contains(slowPages, filepath.Base(page)) {
				t.Skip("takes seconds")
			}
			t.Parallel()
			folder, args := t.TempDir(), []string{"theseus", "run", "page.star", "--allow-exec"}
			saveFile(t, folder, "page.star", script.String())
			if strings.Contains(script.String(), "igraph_leiden.py") {
				saveFile(t, folder, "docs/examples/igraph_leiden.py", contentsOf(repository, "docs/examples/igraph_leiden.py"))
				saveFile(t, folder, "mine.py", blockOf(t, "own-detector.md", "py"))
				args = append(args, "python="+pythonWith(t, "igraph", "networkx"))
			}
			launch(t, folder, args...).ends(0)
		})
	}
}

var (
	codeBlock       = regexp.MustCompile("(?ms)^ *```.*?^ *```$")
	codeSpan        = regexp.MustCompile("`[^`]*`")
	headingLine     = regexp.MustCompile(`(?m)^#{1,6} +(.*?) *$`)
	droppedInAnchor = regexp.MustCompile(`[^\pL\pN_ -]`)
	// localLink captures a file and an anchor, either of which may be empty. A colon marks a link to the web.
	localLink = regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
)

// anchorsOf returns the anchors that GitHub gives to the headings of a page.
// It numbers those that repeat, from the second on.
func anchorsOf(markdown string) []string {
	var anchors []string
	repeats := map[string]int{}
	for _, heading := range headingLine.FindAllStringSubmatch(codeBlock.ReplaceAllString(markdown, ""), -1) {
		words := droppedInAnchor.ReplaceAllString(strings.ToLower(heading[1]), "")
		anchor := strings.ReplaceAll(words, " ", "-")
		if repeats[anchor] == 0 {
			anchors = append(anchors, anchor)
		} else {
			anchors = append(anchors, fmt.Sprintf("%s-%d", anchor, repeats[anchor]))
		}
		repeats[anchor]++
	}
	return anchors
}

func TestAnchorsAreNamedAsOnGitHub(t *testing.T) {
	got := anchorsOf("# Is `score.sm_p` two-sided?\n```python\n# a comment\n```\n## Gómez\n### Gómez\n")
	want := []string{"is-scoresm_p-two-sided", "gómez", "gómez-1"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestLinksInTheManualLeadToFilesAndHeadings(t *testing.T) {
	anchors := map[string][]string{}
	for _, page := range manualPages() {
		anchors[filepath.Clean(page)] = anchorsOf(contentsOf("", page))
	}
	for _, page := range manualPages() {
		prose := codeSpan.ReplaceAllString(codeBlock.ReplaceAllString(contentsOf("", page), ""), "")
		for _, link := range localLink.FindAllStringSubmatch(prose, -1) {
			file, anchor := link[1], link[2]
			if file == "" {
				file = filepath.Base(page)
			}
			target := filepath.Join(filepath.Dir(page), file)
			_, err := os.Stat(target)
			if err != nil {
				t.Errorf("%s: %v", page, err)
			} else if anchor != "" && !slices.Contains(anchors[target], anchor) {
				t.Errorf("%s: %s has no heading for #%s", page, file, anchor)
			}
		}
	}
}

func TestTheReadmeListsEveryPage(t *testing.T) {
	readme := contentsOf(repository, "README.md")
	for _, page := range manualPages() {
		name := filepath.Base(page)
		if name != "README.md" && !strings.Contains(readme, "docs/"+name) {
			t.Errorf("the README does not list %s", name)
		}
	}
}
