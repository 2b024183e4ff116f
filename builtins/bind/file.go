package bind

import "github.com/theseus-bench/theseus/lang"

// A FileValue is a file in memory, which the readers take in place of a path. The Python
// package sends a DataFrame or an array as one. Scripts cannot make one.
type FileValue struct {
	lang.Immutable
	// Name stands for the path in messages. Data is a NumPy array if Name ends in .npy,
	// and otherwise CSV with a header.
	Name string
	Data []byte
}

func (f *FileValue) Type() string   { return "File" }
func (f *FileValue) String() string { return "<File: " + f.Name + ">" }
