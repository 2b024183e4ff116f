package format_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/theseus-bench/theseus/core/format"
	"github.com/xuri/excelize/v2"
)

// cellsOfWorkbook returns the rows below the header, or the error.
func cellsOfWorkbook(t *testing.T, data []byte) string {
	file, err := format.OpenTable(t.Context(), fileOfBytes(t, "f", data), format.Options{})
	if err != nil {
		return err.Error()
	}
	rows, err := file.Rows(t.Context())
	succeed(t, err)
	var lines []string
	for _, row := range rows[1:] {
		lines = append(lines, strings.Join(row.Cells, "|"))
	}
	return strings.Join(lines, " ")
}

func TestWorkbooksAsALibraryWritesThem(t *testing.T) {
	styled := func(book *excelize.File, cell string, value float64, code string) {
		style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &code})
		succeed(t, err)
		succeed(t, book.SetCellValue("Sheet1", cell, value))
		succeed(t, book.SetCellStyle("Sheet1", cell, cell, style))
	}
	for want, fill := range map[string]func(*excelize.File){
		"a|1 a|2 b|3": func(book *excelize.File) {
			succeed(t, book.SetSheetCol("Sheet1", "A2", &[]any{"a", nil, "b"}))
			succeed(t, book.SetSheetCol("Sheet1", "B2", &[]any{1, 2, 3}))
			succeed(t, book.MergeCell("Sheet1", "A2", "A3"))
			succeed(t, book.MergeCell("Sheet1", "A4", "A9"))
		},
		"1904-01-03 12:00:00|216000 2.5|00:30:00": func(book *excelize.File) {
			succeed(t, book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: new(true)}))
			styled(book, "A2", 2.5, "[$-409]d/m/yy")
			styled(book, "B2", 2.5, "[h]:mm")
			styled(book, "A3", 2.5, `[Red]0.0 "days"`)
			styled(book, "B3", 1.0/48, "h:mm")
		},
		"Ann Lee|FALSE": func(book *excelize.File) {
			runs := []excelize.RichTextRun{{Text: "Ann "}, {Text: "Lee", Font: &excelize.Font{Bold: true}}}
			succeed(t, book.SetCellRichText("Sheet1", "A2", runs))
			succeed(t, book.SetCellBool("Sheet1", "B2", false))
			_, err := book.NewSheet("Hidden")
			succeed(t, err)
			succeed(t, book.SetCellValue("Hidden", "A1", 1))
			succeed(t, book.SetSheetVisible("Hidden", false))
		},
	} {
		book := excelize.NewFile()
		succeed(t, book.SetSheetRow("Sheet1", "A1", &[]any{"x", "y"}))
		fill(book)
		data, err := book.WriteToBuffer()
		succeed(t, err)
		if got := cellsOfWorkbook(t, data.Bytes()); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestCellsOfASheet(t *testing.T) {
	const sheet = `<row><c t="str"><v>x</v></c><c t="str"><v>y</v></c></row><row>%s<c><v>1</v></c></row>`
	for cell, want := range map[string]string{
		`<c t="inlineStr"><is><t>東</t><rPh><t>ひがし</t></rPh></is></c>`: "東|1",
		`<c t="inlineStr"><is><t>a_x0020_b_x005F_x0020_</t></is></c>`: "a b_x0020_|1",
		`<c><f>1/10</f><v>0.10000000000000001</v></c>`:                "0.1|1",
		`<c><f>1/10</f></c>`:                                              "|1",
		`<c t="e"><v>#N/A</v></c>`:                                        "#N/A|1",
		`<c t="d" s="99"><v>2020-03-04T10:30:00</v></c>`:                  "2020-03-04T10:30:00|1",
		`<c t="s"><v>7</v></c>`:                                           "a bad cell after row 1",
		`<c r="A0"><v>7</v></c>`:                                          "a bad cell after row 1",
		`<c r="12"><v>7</v></c>`:                                          "a bad cell after row 1",
		strings.Repeat("<a>", 300) + strings.Repeat("</a>", 300) + "<c/>": "which is the limit",
	} {
		if got := cellsOfWorkbook(t, withSheet(t, fmt.Sprintf(sheet, cell))); !strings.Contains(got, want) {
			t.Errorf("%.60s: got %s, want %s", cell, got, want)
		}
	}
}
