package table

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/core/format"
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
	return fromText(context.Background(), format.TableOf(data), format.Options{})
}

// ReadFile is Read for a file, however it is packed and encoded, and also for a
// workbook or a Parquet file. It takes the options that say how a file is written.
func ReadFile(ctx context.Context, path string, o format.Options) (*Table, error) {
	file, err := format.OpenTable(ctx, path, o)
	if err != nil {
		return nil, err
	}
	return fromText(ctx, file, o)
}

func fromText(ctx context.Context, file *format.TableFile, o format.Options) (*Table, error) {
	data := file.Text()
	trimmed := bytes.TrimSpace(data)
	if len(trimmed) == 0 {
		return New(nil)
	}
	if trimmed[0] == '{' || trimmed[0] == '[' && (arrayOfObjects.Match(trimmed) || json.Valid(quoteSpecialFloats(trimmed))) {
		t, err := readJSON(quoteSpecialFloats(data), trimmed[0] == '[')
		if err != nil && file.Name() != "" {
			err = fmt.Errorf("%s: %w", file.Name(), err)
		}
		return t, err
	}
	return readDelimited(ctx, file, o)
}

var (
	arrayOfObjects = regexp.MustCompile(`^\[\s*\{`)
	pythonFloat    = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|NaN|-?Infinity`)
	ourFloat       = map[string]string{"NaN": `"nan"`, "Infinity": `"inf"`, "-Infinity": `"-inf"`}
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
	if rest := bytes.TrimSpace(data[decoder.InputOffset():]); array && string(rest) != "]" {
		return nil, fmt.Errorf("the array is cut off after row %d, or something follows it", len(rows))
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
