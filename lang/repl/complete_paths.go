package repl

import (
	"cmp"
	"os"
	"path/filepath"
	"strings"
	"unicode"
	"unicode/utf8"
)

// openString returns the delimiter of the string in which a text ends, and what
// that string holds so far. The delimiter is "" outside a string.
func openString(text string) (quote, contents string) {
	var scanner entry
	for line := range strings.Lines(text) {
		for rest := line; rest != ""; {
			wasOpen := scanner.quote != ""
			length := scanner.scan(rest)
			if wasOpen {
				contents += rest[:length]
			} else {
				contents = ""
			}
			rest = rest[length:]
		}
	}
	return scanner.quote, contents
}

// completePath returns the last part of a path typed in a string, and the names
// that it may begin, spelled for that string. A folder's name ends with a slash.
func completePath(typed, quote string) (begun string, choices []string) {
	escape := strings.NewReplacer(`\`, `\\`, quote[:1], `\`+quote[:1])
	unescape := strings.NewReplacer(`\\`, `\`, `\'`, `'`, `\"`, `"`)
	afterSlash := strings.LastIndexByte(typed, '/') + 1
	folder, begun := unescape.Replace(typed[:afterSlash]), typed[afterSlash:]
	files, _ := os.ReadDir(cmp.Or(folder, ".")) // most strings are not paths
	for _, file := range files {
		name := escape.Replace(file.Name())
		hidden := name[0] == '.' && begun == ""
		// The terminal would obey a control character in a name.
		printable := utf8.ValidString(name) && !strings.ContainsFunc(name, unicode.IsControl)
		if hidden || !printable || !strings.HasPrefix(name, begun) {
			continue
		}
		if isFolder(folder, file) {
			name += "/"
		}
		choices = append(choices, name)
	}
	return begun, choices
}

func isFolder(parent string, file os.DirEntry) bool {
	if file.Type()&os.ModeSymlink == 0 {
		return file.IsDir()
	}
	target, err := os.Stat(filepath.Join(parent, file.Name()))
	return err == nil && target.IsDir()
}
