package format_test

import (
	"archive/zip"
	"bytes"
	"compress/flate"
	"encoding/binary"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/klauspost/compress/zstd"
	"github.com/parquet-go/parquet-go"
	"github.com/theseus-bench/theseus/core/format"
	"github.com/xuri/excelize/v2"
)

func succeed(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// zipOf takes names and contents in turn.
func zipOf(t testing.TB, members ...string) []byte {
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) {
		return flate.NewWriter(w, flate.BestSpeed) // The default level is slow on the bombs.
	})
	for i := 0; i < len(members); i += 2 {
		w, err := archive.Create(members[i])
		succeed(t, err)
		_, err = io.WriteString(w, members[i+1])
		succeed(t, err)
	}
	succeed(t, archive.Close())
	return data.Bytes()
}

func zstdOf(t testing.TB, content string) []byte {
	packer, err := zstd.NewWriter(nil, zstd.WithEncoderLevel(zstd.SpeedFastest))
	succeed(t, err)
	return packer.EncodeAll([]byte(content), nil)
}

// workbookOf takes rows by the place where they start, such as "Ties!A1".
func workbookOf(t testing.TB, rows map[string][]any) []byte {
	book := excelize.NewFile()
	for place, row := range rows {
		sheet, cell, _ := strings.Cut(place, "!")
		_, err := book.NewSheet(sheet)
		succeed(t, err)
		succeed(t, book.SetSheetRow(sheet, cell, &row))
	}
	data, err := book.WriteToBuffer()
	succeed(t, err)
	return data.Bytes()
}

// withSheet returns a workbook whose one sheet has the given XML for its rows.
func withSheet(t testing.TB, rows string) []byte {
	data := workbookOf(t, nil)
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	succeed(t, err)
	var members []string
	for _, part := range archive.File {
		r, err := part.Open()
		succeed(t, err)
		content, err := io.ReadAll(r)
		succeed(t, err)
		if part.Name == "xl/worksheets/sheet1.xml" {
			content = []byte("<worksheet><sheetData>" + rows + "</sheetData></worksheet>")
		}
		members = append(members, part.Name, string(content))
	}
	return zipOf(t, members...)
}

func parquetOf[Row any](t testing.TB, rows []Row, options ...parquet.WriterOption) []byte {
	var data bytes.Buffer
	succeed(t, parquet.Write(&data, rows, options...))
	return data.Bytes()
}

func fileOfBytes(t testing.TB, name string, data []byte) string {
	path := filepath.Join(t.TempDir(), name)
	succeed(t, os.WriteFile(path, data, 0o600))
	return path
}

type typedRow struct {
	Source string    `parquet:"source,dict"`
	Target string    `parquet:"target,delta"`
	Time   time.Time `parquet:"time,timestamp(microsecond)"`
	Weight int64     `parquet:"weight,decimal(2:10)"`
	Day    int32     `parquet:"born,date"`
	Tags   []string  `parquet:"tags"`
}

var (
	morning   = time.Date(2020, 3, 4, 10, 30, 0, 0, time.UTC)
	typedRows = []typedRow{{"a", "b", morning, 250, 1, nil}, {"a", "#c", morning.Add(time.Hour), 5, -1, []string{"x"}}}
)

// longRun returns a Parquet file in which a run of 64 values claims to have two billion.
func longRun(t testing.TB) []byte {
	type row struct {
		Source string `parquet:"source,dict"`
	}
	var rows []row
	for i := range 3 * 64 {
		rows = append(rows, row{fmt.Sprint("n", i/64)})
	}
	data := parquetOf(t, rows)
	runs := bytes.Index(data, []byte("\x80\x01\x00\x80\x01\x01\x80\x01\x02"))
	if runs < 0 {
		t.Fatal("the file has no runs to lengthen")
	}
	binary.PutUvarint(data[runs:], (1<<31-1)<<1)
	return data
}

// unstyledWorkbook has the row 1, 2, and none of the parts that a workbook may go without.
func unstyledWorkbook(t testing.TB) []byte {
	const schemas = "http://schemas.openxmlformats.org/"
	const space, relations = `xmlns="` + schemas + `spreadsheetml/2006/main"`, schemas + "officeDocument/2006/relationships"
	link := func(kind, target string) string {
		return `<Relationships xmlns="` + schemas + `package/2006/relationships">` +
			`<Relationship Id="r1" Type="` + relations + "/" + kind + `" Target="` + target + `"/></Relationships>`
	}
	return zipOf(t,
		"[Content_Types].xml", `<Types xmlns="`+schemas+`package/2006/content-types"/>`,
		"_rels/.rels", link("officeDocument", "xl/workbook.xml"),
		"xl/_rels/workbook.xml.rels", link("worksheet", "worksheets/sheet1.xml"),
		"xl/workbook.xml", `<workbook `+space+` xmlns:r="`+relations+`"><sheets><sheet name="S" sheetId="1" r:id="r1"/></sheets></workbook>`,
		"xl/worksheets/sheet1.xml", `<worksheet `+space+`><sheetData><row><c><v>1</v></c><c><v>2</v></c></row></sheetData></worksheet>`)
}

func TestPackedGraphs(t *testing.T) {
	const ab, cd, head = "source,target\na,b\n", "source,target\nc,d\n", "step,source,target,weight\n"
	blank := strings.Repeat("\n", 65<<20)
	zstdBomb := zstdOf(t, blank)
	sheets := workbookOf(t, map[string][]any{
		"Ties!B2": {"A title"}, "Ties!B4": {"source", "target", "time", "weight"},
		"Ties!B5": {"a", "b", morning, 1.234}, "Ties!B6": {"a", "#c", morning.Add(time.Hour), 2},
		"Bad!A1": {"source", "target", "weight"}, "Bad!A2": {"a", "two\nlines", 1}, "Bad!A4": {"a", "c", "#DIV/0!"},
	})
	type textRow struct{ Source, Target, Weight string }
	columns := parquetOf(t, typedRows)
	farCells := strings.Repeat(`<row><c r="NAA1"><v>1</v></c></row>`, 1000)
	for _, c := range []struct {
		name        string
		data        []byte
		o           format.Options
		want, fails string
	}{
		{name: "zstd", data: zstdOf(t, ab), want: "0,a,b,1\n"},
		{name: "litter", data: zipOf(t, "d/", "", "d/g.csv", ab, "__MACOSX/d/._g.csv", "\x00", "d/.DS_Store", "\x00", "README", "x"), want: "0,a,b,1\n"},
		{name: "series", data: zipOf(t, "d/g10.csv", cd, "d/g9.csv", ab), want: "0,a,b,1\n1,c,d,1\n"},
		{name: "two members", data: zipOf(t, "x.csv", ab, "y.csv", cd), fails: `member="x.csv"`},
		{name: "member", data: zipOf(t, "x.csv", ab, "d/y.csv", cd), o: format.Options{Member: "y.csv"}, want: "0,c,d,1\n"},
		{name: "glob", data: zipOf(t, "x.csv", ab, "y1.csv", cd, "y2.csv", ab), o: format.Options{Member: "y*"}, want: "0,c,d,1\n1,a,b,1\n"},
		{name: "no styles", data: unstyledWorkbook(t), want: "0,1,2,1\n"},
		{name: "two sheets", data: sheets, fails: `pass sheet=`},
		{name: "sheet", data: sheets, o: format.Options{Sheet: "ties"}, want: "0,a,b,1.234\n1,\"#c\",a,2\n"},
		{name: "decimal comma", data: sheets, o: format.Options{Sheet: "Ties", Decimal: ","}, want: "0,a,b,1.234\n1,\"#c\",a,2\n"},
		{name: "error cell", data: sheets, o: format.Options{Sheet: "Bad"}, fails: `sheet "Bad", row 4: `},
		{name: "sheet of text", data: []byte(ab), o: format.Options{Sheet: "1"}, fails: "not a workbook"},
		{name: "xls", data: []byte("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\x00"), fails: "save it as .xlsx"},
		{name: "ods", data: zipOf(t, "mimetype", "", "content.xml", ""), fails: "save it as .xlsx"},
		{name: "broken sheet", data: withSheet(t, `<row><c><v>1</v></c><c><v>2</v></c></row><row><c`), fails: "damaged"},
		{name: "parquet", data: columns, want: "0,a,b,2.5\n1,\"#c\",a,0.05\n"},
		{name: "parquet in zip", data: zipOf(t, "g.parquet", string(columns)), want: "0,a,b,2.5\n1,\"#c\",a,0.05\n"},
		{name: "parquet row", data: parquetOf(t, []textRow{{"a", "b", "1"}, {"a", "c", "x"}}), fails: "row 2: "},
		{name: "cut parquet", data: columns[:len(columns)-9], fails: "damaged or cut off"},

		{name: "zstd bomb", data: zstdBomb, fails: "which is the limit"},
		{name: "zip bomb", data: zipOf(t, "g.csv", blank), fails: "which is the limit"},
		{name: "bomb in a member", data: zipOf(t, "g.zst", string(zstdBomb)), fails: "which is the limit"},
		{name: "last cell", data: withSheet(t, `<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>`), fails: "row 1048576: a cell lies beyond"},
		{name: "far cells", data: withSheet(t, farCells), fails: "which is the limit"},
		{name: "deep footer", data: []byte("PAR1\x15\x00" + strings.Repeat("\xfc", 15<<20) + "\x00\x00\xf0\x00PAR1"), fails: "malformed"},
		{name: "long run", data: longRun(t), fails: "other values than it declares"},
		{name: "member of parquet", data: columns, o: format.Options{Member: "x"}, fails: "not a zip"},
	} {
		t.Run(c.name, func(t *testing.T) {
			g, err := format.ReadGraph(t.Context(), fileOfBytes(t, "f", c.data), c.o)
			if c.fails != "" {
				if err == nil || !strings.Contains(err.Error(), c.fails) {
					t.Fatalf("got the error %v, want one with %s", err, c.fails)
				}
				return
			}
			succeed(t, err)
			var got strings.Builder
			succeed(t, format.WriteGraph(t.Context(), &got, g, "steps"))
			if got.String() != head+c.want {
				t.Errorf("got\n%swant\n%s", got.String(), head+c.want)
			}
		})
	}
}

func TestParquetDictionaryBomb(t *testing.T) {
	type row struct {
		Source string `parquet:"source,dict"`
	}
	rows, long := make([]row, 6400), strings.Repeat("x", 1<<14)
	for i := range rows {
		rows[i].Source = long
	}
	data := parquetOf(t, rows, parquet.Compression(&parquet.Zstd), parquet.SkipPageBounds("source"), parquet.DataPageStatistics(false))
	_, err := format.OpenTable(t.Context(), fileOfBytes(t, "f", data), format.Options{})
	if err == nil || !strings.Contains(err.Error(), "which is the limit") {
		t.Errorf("%d bytes that unpack to 100 MiB gave the error %v", len(data), err)
	}
}

func TestCellsOfTypedFiles(t *testing.T) {
	book := workbookOf(t, map[string][]any{"S!A1": {morning, true, 30 * time.Hour, int64(1234567890123456789), "5%", "=x"}})
	for want, data := range map[string][]byte{
		"[a #c 2020-03-04T11:30:00Z 0.05 1969-12-31]":                 parquetOf(t, typedRows),
		"[2020-03-04 10:30:00 TRUE 108000 1234567890123456789 5% =x]": book,
	} {
		file, err := format.OpenTable(t.Context(), fileOfBytes(t, "f", data), format.Options{})
		succeed(t, err)
		rows, err := file.Rows(t.Context())
		succeed(t, err)
		if got := fmt.Sprint(rows[len(rows)-1].Cells); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// FuzzPacked wants an answer or an error, whether the bytes are a file or the rows of a sheet.
func FuzzPacked(f *testing.F) {
	f.Add(parquetOf(f, typedRows), false)
	f.Add(parquetOf(f, typedRows, parquet.DataPageVersion(1), parquet.Compression(&parquet.Snappy)), false)
	f.Add(zipOf(f, "g.csv", "a,b\n"), false)
	f.Add(zstdOf(f, "a,b\n"), false)
	f.Add([]byte(`<row r="2"><c r="B2" s="1"><v>1.5</v></c><c t="inlineStr"><is><t>a</t></is></c><c t="s"><v>0</v></c></row>`), true)
	path := fileOfBytes(f, "f", nil)
	f.Fuzz(func(t *testing.T, data []byte, isSheet bool) {
		if isSheet {
			data = withSheet(t, string(data))
		}
		succeed(t, os.WriteFile(path, data, 0o600))
		file, err := format.OpenTable(t.Context(), path, format.Options{})
		if err == nil {
			_, err = file.Rows(t.Context())
		}
		if err != nil && !strings.Contains(err.Error(), path) {
			t.Errorf("the error does not name the file: %v", err)
		}
	})
}
