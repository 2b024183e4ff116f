package table

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const missingText = "NA"

// Read reads UTF-8 text: JSON Lines, a JSON array of objects, or a header and
// rows separated by commas, semicolons (with decimal commas) or tabs. Unquoted
// numbers, booleans, infinities and NA get their types; the rest stays text.
func Read(r io.Reader) (*Table, error) {
	data, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	if trimmed := bytes.TrimSpace(data); len(trimmed) == 0 {
		return New(nil)
	} else if trimmed[0] == '{' || trimmed[0] == '[' && json.Valid(quoteSpecialFloats(trimmed)) {
		return readJSON(quoteSpecialFloats(data), trimmed[0] == '[')
	}
	return readDelimited(string(data))
}

var (
	pythonFloat = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|NaN|-?Infinity`)
	ourFloat    = map[string]string{"NaN": `"nan"`, "Infinity": `"inf"`, "-Infinity": `"-inf"`}

	commaNumber = regexp.MustCompile(`^-?\d+,\d+$`)
	thousands   = regexp.MustCompile(`^-?[1-9]\d{0,2}([.\x{a0}\x{202f}]\d{3})+(,\d+)?$`)
	ungroup     = strings.NewReplacer(".", "", "\u00a0", "", "\u202f", "")
)

// quoteSpecialFloats respells the NaN and Infinity that Python writes, which are not JSON.
func quoteSpecialFloats(data []byte) []byte {
	if !bytes.Contains(data, []byte("NaN")) && !bytes.Contains(data, []byte("Infinity")) {
		return data
	}
	return pythonFloat.ReplaceAllFunc(data, func(match []byte) []byte {
		if match[0] == '"' {
			return match
		}
		return []byte(ourFloat[string(match)])
	})
}

// ungroupThousands turns 1.500 into 1500 in a file whose decimal mark is the comma.
func ungroupThousands(records []record) {
	if !slices.ContainsFunc(records, func(r record) bool { return slices.ContainsFunc(r.fields, commaNumber.MatchString) }) {
		return
	}
	for _, r := range records {
		for i, field := range r.fields {
			if !r.quoted[i] && thousands.MatchString(field) {
				r.fields[i] = ungroup.Replace(field)
			}
		}
	}
}

func readJSON(data []byte, array bool) (*Table, error) {
	decoder := json.NewDecoder(bytes.NewReader(data))
	if array {
		_, _ = decoder.Token() // the opening bracket
	}
	var rows []Row
	for decoder.More() {
		start := len(data) - len(bytes.TrimLeft(data[decoder.InputOffset():], " \t\r\n,"))
		var row Row
		if err := decoder.Decode(&row); err != nil {
			return nil, fmt.Errorf("line %d: %w", 1+bytes.Count(data[:start], []byte("\n")), err)
		}
		for i := range row {
			row[i].Value = withSpecialFloats(row[i].Value)
		}
		rows = append(rows, row)
	}
	if rest := bytes.TrimSpace(data[decoder.InputOffset():]); !array && len(rest) > 0 {
		return nil, fmt.Errorf("line %d: stray %c", bytes.Count(bytes.TrimSpace(data), []byte("\n"))+1-bytes.Count(rest, []byte("\n")), rest[0])
	}
	return New(rows)
}

func withSpecialFloats(cell any) any {
	if list, ok := cell.([]any); ok {
		for i, item := range list {
			list[i] = withSpecialFloats(item)
		}
	} else if text, _ := cell.(string); text == "inf" || text == "-inf" || text == "nan" {
		return parseCell(text, false)
	}
	return cell
}

type record struct {
	line   int
	fields []string
	quoted []bool
}

func readRecords(text string, separator rune, most int) ([]record, error) {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.TrimLeadingSpace = separator, -1, separator != '\t'
	lines := strings.Split(text, "\n")
	var records []record
	for len(records) != most {
		fields, err := reader.Read()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return records, err
		}
		r := record{fields: fields, quoted: make([]bool, len(fields))}
		r.line, _ = reader.FieldPos(0)
		for i := range fields {
			line, column := reader.FieldPos(i)
			if r.quoted[i] = strings.HasPrefix(lines[line-1][min(column-1, len(lines[line-1])):], `"`); !r.quoted[i] {
				fields[i] = strings.TrimSpace(fields[i])
			}
		}
		if r.filled() > 0 || slices.Contains(r.quoted, true) {
			records = append(records, r)
		}
	}
	return records, nil
}

func (r record) filled() int {
	return len(slices.DeleteFunc(slices.Clone(r.fields), func(field string) bool { return field == "" }))
}

func chooseSeparator(text string) rune {
	best, widest := ',', 1
	for _, separator := range "\t;," {
		sample, _ := readRecords(text, separator, 5)
		width := 0
		for _, r := range sample {
			width = max(width, len(r.fields))
		}
		// Decimal commas cut rows into more pieces than the header.
		header := slices.IndexFunc(sample, func(r record) bool { return r.filled() > 1 })
		if header >= 0 && len(sample[header].fields) > widest && (len(sample[header].fields) == width || widest == 1) {
			best, widest = separator, len(sample[header].fields)
		}
	}
	return best
}

func readDelimited(text string) (*Table, error) {
	separator := chooseSeparator(text)
	records, err := readRecords(text, separator, -1)
	if err != nil || len(records) == 0 {
		return &Table{}, err
	}
	// Lines of one field above a wider header are a title, or comments.
	if header := slices.IndexFunc(records, func(r record) bool { return r.filled() > 1 }); header > 0 && header < 5 && header < len(records)-1 {
		if _, isText := parseCell(records[header].fields[1], true).(string); isText {
			records = records[header:]
		}
	}
	t := &Table{}
	for c, name := range records[0].fields {
		if name == "" && !slices.ContainsFunc(records, func(r record) bool { return strings.Join(r.fields[min(c, len(r.fields)):], "") != "" }) {
			break // empty columns at the right
		}
		if name = undefused(name); slices.Contains(t.columns, name) {
			return nil, fmt.Errorf("line %d: the header names column %q twice", records[0].line, name)
		}
		t.columns = append(t.columns, name)
	}
	// Quotes mark a text, unless the writer put them on everything.
	allQuoted := len(t.columns) > 0 && !slices.ContainsFunc(records, func(r record) bool { return slices.Contains(r.quoted, false) }) &&
		slices.ContainsFunc(t.columns, func(name string) bool { return csvText(name)[0] != '"' })
	if separator == ';' {
		ungroupThousands(records[1:])
	}
	for _, r := range records[1:] {
		if len(r.fields) < len(t.columns) || strings.Join(r.fields[len(t.columns):], "") != "" {
			return nil, fmt.Errorf("line %d: %d fields, but the header has %d", r.line, len(r.fields), len(t.columns))
		}
		row := make([]any, len(t.columns))
		for c := range row {
			if row[c] = r.fields[c]; !r.quoted[c] || allQuoted {
				row[c] = parseCell(r.fields[c], separator == ';')
			}
			if text, ok := row[c].(string); ok {
				row[c] = undefused(text)
			}
		}
		t.rows = append(t.rows, row)
	}
	return t, nil
}

func undefused(text string) string {
	if looksLikeFormula(text) {
		return strings.TrimPrefix(text, "'")
	}
	return text
}

func parseCell(text string, decimalComma bool) any {
	switch text {
	case "", missingText:
		return nil
	case "true", "True", "TRUE":
		return true
	case "false", "False", "FALSE":
		return false
	}
	if digits := strings.TrimPrefix(text, "-"); strings.Trim(digits, "0123456789") == "" {
		// 007, and identifiers too long for an int64, keep their digits.
		if whole, err := strconv.ParseInt(text, 10, 64); err == nil && strconv.FormatInt(whole, 10) == text {
			return whole
		}
		return text
	}
	number := text
	if decimalComma {
		number = strings.Replace(text, ",", ".", 1)
	}
	if x, err := strconv.ParseFloat(number, 64); err == nil && !strings.ContainsAny(text, "xX_") {
		return x
	}
	return text
}
