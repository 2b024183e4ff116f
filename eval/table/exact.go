package table

import (
	"bytes"
	"encoding/json"
	"fmt"
	"regexp"
	"strconv"
	"unicode/utf8"
)

// An ExactText is a string that reads back from JSON byte for byte, even if it is
// not UTF-8. A stray byte XX is written as the lone surrogate \udcXX, which is the
// convention that Python calls surrogateescape.
type ExactText string

// MarshalJSON returns the text as a JSON string.
func (t ExactText) MarshalJSON() ([]byte, error) { return appendExactText(nil, string(t)), nil }

func appendExactText(b []byte, text string) []byte {
	appendValid := func(part string) {
		quoted := appendText(nil, part)
		b = append(b, quoted[1:len(quoted)-1]...)
	}
	b = append(b, '"')
	start := 0
	for at := 0; at < len(text); {
		r, size := utf8.DecodeRuneInString(text[at:])
		if r == utf8.RuneError && size == 1 {
			appendValid(text[start:at])
			b = fmt.Appendf(b, `\udc%02x`, text[at])
			start = at + 1
		}
		at += size
	}
	appendValid(text[start:])
	return append(b, '"')
}

// jsonEscape captures the byte of a lone surrogate. It matches surrogate pairs and
// the other escapes too, so that no part of those is mistaken for one.
var jsonEscape = regexp.MustCompile(`(?i)\\ud[89ab]..\\ud[c-f]..|\\udc([89a-f][0-9a-f])|\\.`)

// UnmarshalJSON reads a JSON string.
func (t *ExactText) UnmarshalJSON(data []byte) error {
	if !bytes.HasPrefix(data, []byte(`"`)) || !bytes.Contains(data, []byte(`\udc`)) {
		return json.Unmarshal(data, (*string)(t))
	}
	var text []byte
	appendValid := func(escaped []byte) error {
		var part string
		err := json.Unmarshal(fmt.Appendf(nil, `"%s"`, escaped), &part)
		text = append(text, part...)
		return err
	}
	start := 1
	for _, match := range jsonEscape.FindAllSubmatchIndex(data, -1) {
		if match[2] < 0 {
			continue
		}
		if err := appendValid(data[start:match[0]]); err != nil {
			return err
		}
		stray, _ := strconv.ParseUint(string(data[match[2]:match[3]]), 16, 8) // two hexadecimal digits
		text, start = append(text, byte(stray)), match[1]
	}
	err := appendValid(data[start : len(data)-1])
	*t = ExactText(text)
	return err
}

// An exactValue is decoded as encoding/json decodes an any, except that its
// numbers keep their digits and its strings their bytes.
type exactValue struct{ value any }

func (v *exactValue) UnmarshalJSON(data []byte) error {
	if data[0] == '"' {
		var text ExactText
		err := text.UnmarshalJSON(data)
		v.value = string(text)
		return err
	}
	if data[0] == '-' || '0' <= data[0] && data[0] <= '9' {
		v.value = json.Number(data)
		return nil
	}
	if data[0] != '[' || !bytes.Contains(data, []byte(`\udc`)) {
		decoder := json.NewDecoder(bytes.NewReader(data))
		decoder.UseNumber()
		return decoder.Decode(&v.value)
	}
	var items []exactValue
	err := json.Unmarshal(data, &items)
	list := make([]any, len(items))
	for i, item := range items {
		list[i] = item.value
	}
	v.value = list
	return err
}
