package text

import (
	"bytes"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/theseus-bench/theseus/core/internal/ask"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// ByteOrderMark is the mark as UTF-8.
const ByteOrderMark = "\xef\xbb\xbf"

var xmlEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*encoding=["']([^"']+)`)

func (f *File) decode(asked string) error {
	name, code, err := f.encoding(asked)
	if err != nil {
		return err
	}
	if code != unicode.UTF8 {
		f.Data, err = code.NewDecoder().Bytes(f.Data)
		if err != nil {
			return fmt.Errorf("%s: %w", f.Name, err)
		}
		if at := bytes.IndexRune(f.Data, utf8.RuneError); at >= 0 {
			return f.Errorf(at, `the text is not valid %s; name its encoding, as in encoding="shift_jis"`, name)
		}
		f.Saved = append(f.Saved, name)
	}
	for bytes.HasPrefix(f.Data, []byte(ByteOrderMark)) {
		f.Data = f.Data[len(ByteOrderMark):]
	}
	f.Data = bytes.TrimSuffix(f.Data, []byte("\x1a")) // the end mark of DOS
	if at := bytes.IndexByte(f.Data, 0); at >= 0 {
		return f.Errorf(at, "a zero byte: the file is damaged, or is not text")
	}
	return nil
}

// encoding trusts, in this order: a byte-order mark, the caller, an XML
// declaration, and the bytes. It returns UTF-8 only for valid text.
func (f *File) encoding(asked string) (string, encoding.Encoding, error) {
	head := f.Data[:min(len(f.Data), 512)]
	if name, code := wideEncoding(head); name != "" {
		return name, code, nil
	}
	declared := xmlEncoding.FindSubmatch(head)
	if bytes.HasPrefix(head, []byte(ByteOrderMark)) {
		asked = "utf-8"
	} else if asked == "" && declared != nil && !bytes.HasPrefix(bytes.ToLower(declared[1]), []byte("utf")) {
		asked = string(declared[1])
	}
	if asked != "" {
		code, err := htmlindex.Get(asked)
		if err != nil {
			return "", nil, fmt.Errorf(`%s: unknown encoding %q; names are like "utf-8", "windows-1251" and "shift_jis"`, f.Name, asked)
		}
		if code != unicode.UTF8 {
			return asked, code, nil
		}
	}
	if utf8.Valid(f.Data) {
		return "", unicode.UTF8, nil
	}
	firstBad, bad, good := f.countSequences()
	if asked != "" || good >= bad {
		return "", nil, f.Errorf(firstBad, "%w", ask.Which("the text is not UTF-8 here, though it is elsewhere",
			ask.Pass("if the line is not to be mended", ask.Set("encoding", "windows-1252"))))
	}
	if at := f.foreignScript(); at >= 0 {
		return "", nil, f.Errorf(at, "%w",
			ask.Which("the text is neither UTF-8 nor Western, so it needs the name of its encoding",
				ask.Pass("for Cyrillic", ask.Set("encoding", "windows-1251")),
				ask.Pass("for Chinese", ask.Set("encoding", "gbk")),
				ask.Pass("for Japanese", ask.Set("encoding", "shift_jis"))))
	}
	return "Windows-1252", charmap.Windows1252, nil
}

// countSequences counts the invalid bytes and the valid multi-byte characters.
func (f *File) countSequences() (firstBad, bad, good int) {
	for at := 0; at < len(f.Data); {
		r, size := utf8.DecodeRune(f.Data[at:])
		if size > 1 {
			good++
		} else if r == utf8.RuneError {
			if bad++; bad == 1 {
				firstBad = at
			}
		}
		at += size
	}
	return firstBad, bad, good
}

// wideEncoding knows UTF-16 and UTF-32 by their mark, and UTF-16 also by the
// zero half of its ASCII characters.
func wideEncoding(head []byte) (string, encoding.Encoding) {
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	mostly := func(half int) bool { return zeros[half] > len(head)/4 && zeros[1-half] <= len(head)/32 }
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return "UTF-32", utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), starts("\xfe\xff"), mostly(1):
		return "UTF-16", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case mostly(0):
		return "UTF-16", unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return "", nil
}

// UnixLines turns CRLF and CR into LF, in place, except inside quoted cells.
func UnixLines(data []byte) []byte {
	if bytes.IndexByte(data, '\r') < 0 {
		return data
	}
	out, quoted, mayOpen := data[:0], false, true
	for i, b := range data {
		switch {
		case b == '"' && (quoted || mayOpen):
			quoted, mayOpen = !quoted, true
		case quoted:
		case b == '\r' && i+1 < len(data) && data[i+1] == '\n':
			continue
		case b == '\r':
			b, mayOpen = '\n', true
		default: // a quote inside a word, as in 5", opens nothing
			mayOpen = b == ',' || b == ';' || b == '\t' || b == '\n'
		}
		out = append(out, b)
	}
	return out
}

// Excerpt quotes a text for a message, cut short if it is long.
func Excerpt(text string) string {
	if len(text) > 60 {
		return strconv.Quote(strings.ToValidUTF8(text[:60], "") + "…")
	}
	return strconv.Quote(text)
}

// foreignScript returns the offset of a word that shows another code page than
// Windows-1252, or -1. Western accents come in ones and twos; other scripts, in long runs.
func (f *File) foreignScript() int {
	first, run, high, inRuns := -1, 0, 0, 0
	for at, b := range f.Data {
		if b < utf8.RuneSelf || b == noBreakSpace {
			run = 0
			continue
		}
		high++
		run++
		if run >= 4 {
			if inRuns++; first < 0 {
				first = at
			}
		}
	}
	if 20*inRuns < high {
		return -1
	}
	return first
}

const noBreakSpace = 0xa0
