package packed

import (
	"bytes"
	"encoding/base64"
	"encoding/binary"
)

// Parquet has no type for a length of time. Arrow, and so pandas and polars, write a plain
// integer, and keep its unit in a schema of their own: a FlatBuffer in the file's metadata.

const arrowSchemaKey = "ARROW:schema"

// arrowDurations returns, for each column of durations, how many of its units make a second.
func arrowDurations(encoded string) (perSecond map[string]float64) {
	// The positions of fields in Arrow's Message.fbs and Schema.fbs.
	const messageHeader, schemaFields, fieldName, fieldKind, fieldType, durationUnit = 2, 1, 0, 2, 3, 0
	const durationKind, milliseconds = 18, 1
	// A schema that points outside itself is as good as none.
	defer func() { _ = recover() }()
	data, _ := base64.StdEncoding.DecodeString(encoded)
	data = bytes.TrimPrefix(data, []byte("\xff\xff\xff\xff"))
	if len(data) < 4 {
		return nil
	}
	b, perSecond := flatBuffer(data[4:]), map[string]float64{} // after the length of the message
	fields := b.follow(b.field(b.follow(b.field(b.follow(0), messageHeader)), schemaFields))
	for i := range min(b.number(fields), maxColumns) {
		field := b.follow(fields + 4 + 4*i)
		if kind := b.field(field, fieldKind); kind < 0 || b[kind] != durationKind {
			continue
		}
		unit, name := milliseconds, b.follow(b.field(field, fieldName))
		if at := b.field(b.follow(b.field(field, fieldType)), durationUnit); at >= 0 {
			unit = int(b[at])
		}
		perSecond[string(b[name+4:name+4+b.number(name)])] = []float64{1, 1e3, 1e6, 1e9}[unit]
	}
	return perSecond
}

type flatBuffer []byte

func (b flatBuffer) number(at int) int { return int(int32(binary.LittleEndian.Uint32(b[at:]))) }

// follow returns the place that the offset at a place points to.
func (b flatBuffer) follow(at int) int { return at + b.number(at) }

// field returns the place of a table's field, or -1 if it is left at its default.
func (b flatBuffer) field(table, index int) int {
	layout := b[table-b.number(table):]
	entry := 4 + 2*index
	if entry >= int(binary.LittleEndian.Uint16(layout)) || binary.LittleEndian.Uint16(layout[entry:]) == 0 {
		return -1
	}
	return table + int(binary.LittleEndian.Uint16(layout[entry:]))
}
