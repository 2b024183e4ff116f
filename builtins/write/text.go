package write

import (
	"io"
	"slices"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/lang"
)

// plainText is a string given to write.
type plainText string

// textFormats are few, so that text is not saved by mistake in place of the value that it shows.
var textFormats = []string{"txt", "md", "star", "bib"}

func (text plainText) WriteTo(_ *lang.Call, out *bind.Output) error {
	if !slices.Contains(textFormats, out.Format) {
		return out.UnknownFormat("a string", textFormats...)
	}
	return out.File(out.Path, func(w io.Writer) error {
		_, err := io.WriteString(w, string(text))
		return err
	})
}
