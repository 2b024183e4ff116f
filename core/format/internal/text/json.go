package text

import "bytes"

// StrictJSON respells the numbers that Python writes and JSON forbids, and keeps every offset.
// NaN, which is a missing value, becomes an empty text, and Infinity becomes "inf".
func StrictJSON(data []byte) []byte {
	if !bytes.Contains(data, []byte("NaN")) && !bytes.Contains(data, []byte("Infinity")) {
		return data
	}
	data = bytes.Clone(data)
	for at, quoted := 0, false; at < len(data); at++ {
		switch {
		case data[at] == '\\':
			at++
		case data[at] == '"':
			quoted = !quoted
		case quoted:
		case bytes.HasPrefix(data[at:], []byte("NaN")):
			at += copy(data[at:], `"" `) - 1
		case bytes.HasPrefix(data[at:], []byte("Infinity")):
			at += copy(data[at:], `"inf"   `) - 1
		case bytes.HasPrefix(data[at:], []byte("-Infinity")):
			at += copy(data[at:], `"-inf"   `) - 1
		}
	}
	return data
}
