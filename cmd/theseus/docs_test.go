package main

import (
	"os"
	"path/filepath"
	"regexp"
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

func TestLinksInTheManualLeadToFiles(t *testing.T) {
	for _, page := range manualPages() {
		prose := regexp.MustCompile("(?s)```.*?```|`[^`]*`").ReplaceAllString(contentsOf("", page), "")
		for _, link := range regexp.MustCompile(`\]\(([^):#]+)[)#]`).FindAllStringSubmatch(prose, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), link[1])); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
		if name := filepath.Base(page); name != "README.md" && !strings.Contains(contentsOf(repository, "README.md"), "docs/"+name) {
			t.Errorf("the README does not list %s", name)
		}
	}
}
