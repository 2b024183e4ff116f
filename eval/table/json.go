package table

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// JSON has no infinity and no NaN. They are written as {"float": "inf"} and the
// like where every cell must read back exactly; other tools get the strings
// "inf", "-inf" and "nan" from Write.
const specialFloat = "float"

// appendText replaces the bytes that are not UTF-8, as other tools need.
func appendText(b []byte, text string) []byte {
	var quoted bytes.Buffer
	encoder := json.NewEncoder(&quoted)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(text) // a string always encodes
	return append(b, bytes.TrimSpace(quoted.Bytes())...)
}

func appendJSON(b []byte, cell any, quote func([]byte, string) []byte) []byte {
	switch v := cell.(type) {
	case nil:
		return append(b, "null"...)
	case string:
		return quote(b, v)
	case float64:
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return fmt.Appendf(b, `{%q:%q}`, specialFloat, floatText(v))
		}
	case []any:
		b = append(b, '[')
		for i, item := range v {
			if i > 0 {
				b = append(b, ',')
			}
			b = appendJSON(b, item, quote)
		}
		return append(b, ']')
	}
	return append(b, Text(cell)...)
}

// MarshalJSON returns the row as an object that UnmarshalJSON reads back exactly.
func (r Row) MarshalJSON() ([]byte, error) { return r.marshal(appendExactText) }

func (r Row) marshal(quote func([]byte, string) []byte) ([]byte, error) {
	b := []byte{'{'}
	for i, field := range r {
		value, err := normalised(field.Value)
		if err != nil {
			return nil, err
		}
		if i > 0 {
			b = append(b, ',')
		}
		b = appendJSON(append(quote(b, field.Name), ':'), value, quote)
	}
	return append(b, '}'), nil
}

// UnmarshalJSON reads an object, keeping the order of its fields and telling
// integers from floats.
func (r *Row) UnmarshalJSON(data []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	if token, err := decoder.Token(); err != nil || token != json.Delim('{') {
		return errors.New("a row must be a JSON object")
	}
	for *r = (Row{}); decoder.More(); {
		name, err := readName(decoder, data)
		if err != nil {
			return err
		}
		field := Field{Name: name}
		var decoded exactValue
		if err = decoder.Decode(&decoded); err == nil {
			field.Value, err = cellOfJSON(decoded.value)
		}
		if err == nil && slices.ContainsFunc(*r, func(f Field) bool { return f.Name == field.Name }) {
			err = errors.New("it is given twice")
		}
		if err != nil {
			return fmt.Errorf("field %q: %w", field.Name, err)
		}
		*r = append(*r, field)
	}
	return nil
}

// readName takes the next key of an object from the data that the decoder reads,
// because the decoder's own token has lost any bytes that are not UTF-8.
func readName(decoder *json.Decoder, data []byte) (string, error) {
	start := decoder.InputOffset()
	if _, err := decoder.Token(); err != nil {
		return "", err
	}
	var name ExactText
	err := name.UnmarshalJSON(bytes.TrimLeft(data[start:decoder.InputOffset()], ", \t\r\n"))
	return string(name), err
}

func cellOfJSON(value any) (any, error) {
	switch v := value.(type) {
	case json.Number:
		if !strings.ContainsAny(string(v), ".eE") {
			if whole, err := v.Int64(); err == nil {
				return whole, nil
			}
			return string(v), nil // an identifier too long for an int64 keeps its digits
		}
		x, _ := v.Float64() // out of range is an infinity
		return x, nil
	case []any:
		for i, item := range v {
			var err error
			if v[i], err = cellOfJSON(item); err != nil {
				return nil, err
			}
		}
	case map[string]any:
		if text, ok := v[specialFloat].(string); ok && len(v) == 1 {
			return strconv.ParseFloat(text, 64)
		}
		return nil, errors.New("a cell cannot be an object")
	}
	return value, nil
}
