package table_test

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/core/format"
	"github.com/theseus-bench/theseus/eval/table"
)

func readSaved(t *testing.T, name string, data []byte, o format.Options) *table.Table {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	read, err := table.ReadFile(t.Context(), path, o)
	if err != nil {
		t.Fatal(err)
	}
	return read
}

func TestFileOptions(t *testing.T) {
	const thousands = "method,runs\na,\"1,200\"\nb,30\n"
	for _, c := range []struct {
		name, text string
		o          format.Options
		want, note string
	}{
		{name: "t.csv", text: "a,b\n\xcc\xe8\xf0\xfb,1\n", o: format.Options{Encoding: "windows-1251"}, want: "a,b\nМиры,1\n"},
		{name: "t.csv", text: thousands, want: thousands, note: `pass decimal="." to read 1200, or decimal="," to read 1.2`},
		{name: "t.csv", text: thousands, o: format.Options{Decimal: "."}, want: "method,runs\na,1200\nb,30\n"},
		{name: "t.csv", text: thousands, o: format.Options{Decimal: ","}, want: "method,runs\na,1.2\nb,30\n"},
		{name: "t.csv", text: "x,y\n1:2\n", o: format.Options{Skip: 1, Separator: ":", Header: new(false)}, want: "column1,column2\n1,2\n"},
		{name: "t.csv", text: "#id,b\n%x,1\n", want: "\"#id\",b\n%x,1\n"},
		{name: "t.csv", text: "full name\nroom 1\n", want: "full name\nroom 1\n"},
		{name: "t.txt", text: "method  ami\na       0.5\n", want: "method,ami\na,0.5\n"},
		{name: "t.csv", text: "sep=|\na|b\n1|2\n", want: "a,b\n1,2\n"},
	} {
		var got strings.Builder
		note := ""
		c.o.Note = func(line string) { note += line }
		if err := readSaved(t, c.name, []byte(c.text), c.o).Write(&got, "csv"); err != nil {
			t.Fatal(err)
		}
		if got.String() != c.want || !strings.Contains(note, c.note) || c.note == "" && note != "" {
			t.Errorf("%q gave %q and the note %q, want %q and %q", c.text, got.String(), note, c.want, c.note)
		}
	}
}

func TestParquetReadsBack(t *testing.T) {
	names := []string{"z", "#float", "bool", "text", "mixed"}
	var rows []table.Row
	for _, cells := range [][]any{
		{int64(1), 1.0, true, "12", "a"},
		{int64(math.MinInt64), math.Inf(-1), false, "", int64(2)},
		{nil, nil, nil, nil, nil},
		{int64(0), 1e-300, true, "'-5", math.Inf(1)},
		{int64(0), 0.1, true, "=a,\"b\"\r\n", true},
		{int64(0), 1e21, true, "007", "NA"},
	} {
		var row table.Row
		for c, cell := range cells {
			row = append(row, table.Field{Name: names[c], Value: cell})
		}
		rows = append(rows, row)
	}
	written, err := table.New(rows)
	if err != nil {
		t.Fatal(err)
	}
	var csv, packed bytes.Buffer
	if err := written.Write(&csv, "csv"); err != nil {
		t.Fatal(err)
	}
	if err := format.WriteParquet(t.Context(), &packed, csv.Bytes(), true); err != nil {
		t.Fatal(err)
	}
	read := readSaved(t, "t.parquet", packed.Bytes(), format.Options{})
	if read.Len() != len(rows) {
		t.Fatalf("got %d rows, want %d", read.Len(), len(rows))
	}
	for i, row := range rows {
		if !reflect.DeepEqual(read.Row(i), row) {
			t.Errorf("got %#v, want %#v", read.Row(i), row)
		}
	}
}
