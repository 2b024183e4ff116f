package packed

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/text"
)

// recordsStart matches an array of objects, as pandas and web services write a table, or a first line that is one object.
var recordsStart = regexp.MustCompile(`^\s*(?:\[\s*\{\s*"|\{\s*"[^\n]*\}[ \t\r]*\n\s*\{\s*")`)

// FromRecords returns the objects of a JSON array, or of JSON Lines, as CSV with a column for each key.
// It returns any other file as it is.
func (r Request) FromRecords(ctx context.Context, file *text.File) (*text.File, error) {
	oneLine := strings.HasSuffix(file.Name, ".jsonl") && bytes.HasPrefix(file.Data, []byte("{"))
	if file.Grid != nil || !oneLine && !recordsStart.Match(file.Data[:min(len(file.Data), 1<<16)]) {
		return file, nil
	}
	decoder := json.NewDecoder(bytes.NewReader(text.StrictJSON(file.Data)))
	inArray := bytes.TrimSpace(file.Data)[0] == '['
	if inArray {
		_, _ = decoder.Token() // the bracket
	}
	var keys []string
	var rows [][]string
	for decoder.More() {
		row, err := r.readRecord(decoder, &keys)
		rows = append(rows, row)
		switch {
		case err != nil:
			return nil, file.Errorf(int(decoder.InputOffset()), "bad JSON: %w", err)
		case len(keys) > maxColumns || int64(len(rows))*int64(len(keys)) > file.Limit:
			return nil, tooManyCells(file)
		case len(rows)%pollRows == 0 && ctx.Err() != nil:
			return nil, ctx.Err()
		}
	}
	if closing, _ := decoder.Token(); inArray != (closing == json.Delim(']')) || decoder.More() {
		return nil, file.Errorf(int(decoder.InputOffset()),
			"bad JSON: the records are cut off here, or something follows them")
	}
	out := &text.File{Name: file.Name, Saved: append(file.Saved, "records in JSON"), Grid: &text.Grid{Above: 1}}
	for i, key := range keys {
		keys[i] = quoted(key)
	}
	for _, row := range slices.Insert(rows, 0, keys) {
		out.Data = append(out.Data, strings.Join(row, ",")+strings.Repeat(",", len(keys)-max(len(row), 1))+"\n"...)
	}
	return out, nil
}

// readRecord returns the cells of one object in the order of the keys, to which it adds new ones.
func (r Request) readRecord(decoder *json.Decoder, keys *[]string) (row []string, err error) {
	if opening, err := decoder.Token(); err != nil || opening != json.Delim('{') {
		return nil, cmp.Or(err, errors.New("a record must be an object"))
	}
	for decoder.More() && len(*keys) <= maxColumns {
		var value json.RawMessage
		token, err := decoder.Token()
		if err = cmp.Or(err, decoder.Decode(&value)); err != nil {
			return nil, err
		}
		key, _ := token.(string)
		column := slices.Index(*keys, key)
		if column < 0 {
			column, *keys = len(*keys), append(*keys, key)
		}
		row = append(row, make([]string, max(0, column+1-len(row)))...)
		row[column] = r.recordCell(value)
	}
	_, err = decoder.Token()
	return row, err
}

func (r Request) recordCell(value json.RawMessage) string {
	var decoded any
	_ = json.Unmarshal(value, &decoded) // the decoder has checked it
	switch v := decoded.(type) {
	case nil:
		return ""
	case string:
		if v == "" {
			return ""
		}
		return quoted(v)
	case []any: // written again, so that names are in their own letters and not in escapes
		var list strings.Builder
		encoder := json.NewEncoder(&list)
		encoder.SetEscapeHTML(false)
		if bytes.ContainsRune(value, '"') && encoder.Encode(v) == nil {
			return quoted(strings.TrimSpace(list.String()))
		}
		return quoted(strings.Join(strings.Fields(string(value)), " "))
	case map[string]any:
		return quoted(string(value))
	}
	return r.number(string(value))
}
