package builtins

import (
	"bufio"
	"cmp"
	"fmt"
	"io"

	"golang.org/x/term"
)

// standardOutput is the path that stands for what the script prints. A sweep keeps
// that in grid order, and journals it.
const standardOutput = "-"

// defaultFormat is the one for standard output, which has no extension to go by.
func defaultFormat(value writable) string {
	switch value.(type) {
	case *figureValue:
		return "svg"
	case *paperValue:
		return "md"
	case plainText:
		return "txt"
	case *reportValue:
		return "html"
	case *timelinesValue:
		return "timeline"
	}
	return "csv"
}

// print is file for standard output.
func (o *output) print(fill func(io.Writer) error) error {
	file, isFile := o.printed.(interface{ Fd() uintptr })
	if isFile && term.IsTerminal(int(file.Fd())) && (o.format == "png" || o.format == "pdf") {
		return fmt.Errorf("a terminal cannot show %s; redirect standard output, or give the name of a file", o.format)
	}
	buffer := bufio.NewWriterSize(o.printed, 1<<16)
	if err := cmp.Or(fill(buffer), o.ctx.Err()); err != nil {
		return err
	}
	return buffer.Flush()
}
