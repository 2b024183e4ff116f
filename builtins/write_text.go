package builtins

import (
	"io"
	"slices"

	"github.com/theseus-bench/theseus/lang"
)

// plainText is a string given to write.
type plainText string

// textFormats are few, so that text is not saved by mistake in place of the value that it shows.
var textFormats = []string{"txt", "md", "star"}

func (text plainText) writeTo(_ *lang.Call, out *output) error {
	if !slices.Contains(textFormats, out.format) {
		return out.unknownFormat("a string", textFormats...)
	}
	return out.file(out.path, func(w io.Writer) error {
		_, err := io.WriteString(w, string(text))
		return err
	})
}
