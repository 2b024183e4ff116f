package format

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/schema"
	"github.com/theseus-bench/theseus/core/internal/ask"
	"github.com/theseus-bench/theseus/core/internal/clock"
	"github.com/theseus-bench/theseus/core/internal/records"
)

// A spreadsheet keeps a date as a serial number, which counts the days since 30 December 1899.
const (
	serialOf1970 = 25569
	serialOf2000 = 36526
	serialOf2040 = 51136
	serialOf2070 = 62094
	// Excel counts a 29 February 1900 that never was, so its serial numbers are regular only from March.
	firstSerial = 61
	endOfSerial = 2958466 // the end of the year 9999
)

// convertSerialDates turns serial numbers into dates. It rounds to the second, because an export
// cuts the fraction of the day short.
func (in *input) convertSerialDates(times *cells.Times) *cells.Error {
	times.Dated, in.dates.local = true, true
	for _, values := range times.Values {
		for row, days := range values {
			if math.IsNaN(days) || math.IsInf(days, 0) {
				continue
			}
			if days < firstSerial || days >= endOfSerial {
				return cells.Errorf(row, "the time %s is not a spreadsheet's date such as 45719.375",
					records.FormatNumber(days))
			}
			values[row] = math.Round((days - serialOf1970) * clock.Day)
		}
	}
	return nil
}

// noticeSerialDates converts times that are plainly serial dates, and warns of those that may be.
func (r *rows) noticeSerialDates(times *cells.Times) *cells.Error {
	column := r.roles.Of(schema.Time, schema.Start)
	if times.Dated || r.TimeUnit != "" || r.traits.Unit != "" || column < 0 || r.table.Header == nil {
		return nil
	}
	// A window that is a plain number, and a graph without dates, are in the file's own unit, whatever it is.
	_, notNumber := strconv.ParseFloat(r.Window, 64)
	if notNumber == nil || r.Graph != nil && r.Graph.Times().Clock().Unit == 0 {
		return nil
	}
	first, last, whole := math.Inf(1), math.Inf(-1), true
	for _, time := range times.Values[0] {
		first, last, whole = min(first, time), max(last, time), whole && time == math.Trunc(time)
	}
	inRange := first <= last && first >= serialOf1970 && last < serialOf2070
	if !inRange {
		return nil
	}
	name := schema.Fold(r.table.Header[column])
	saysDate := strings.HasPrefix(name, "date") || strings.HasSuffix(name, "date")
	if saysDate && !r.roles.Has(schema.Duration) {
		r.Remark("the times are a spreadsheet's dates (time_unit= says otherwise)")
		return r.convertSerialDates(times)
	}
	if saysDate {
		return cells.Ask(0,
			"the time "+records.FormatNumber(times.Values[0][0])+" may be a spreadsheet's date or seconds",
			ask.OneOf("time_unit", records.SerialDates, "s")...)
	}
	// Under another header they may as well be the seconds of a day, and whole numbers usually are.
	if !whole && first >= serialOf2000 && last < serialOf2040 {
		r.Doubt(`if they are a spreadsheet's dates, pass time_unit="excel"`, "the times are taken as they are")
	}
	return nil
}

// noticeCompactDates looks for times such as 20210301 or 2021030109. The second is a Unix time too,
// of the year 2034, so it is asked about. The others keep their order as plain numbers.
func (r *rows) noticeCompactDates(times *cells.Times) *cells.Error {
	starts := times.Values[0]
	if times.Dated || r.TimeUnit != "" || len(starts) == 0 || r.traits.Numbering == records.StepsAlways {
		return nil
	}
	first, last := clock.Midnight(1900, 1, 1), clock.Midnight(2100, 1, 1)
	for row, time := range starts {
		if row > 0 && time == starts[row-1] {
			continue
		}
		if date := clock.CompactDate(time); !(date >= first && date < last) {
			return nil
		}
	}
	example := records.FormatNumber(starts[0])
	unit := "yyyymmddhhmmss"[:len(example)]
	if clock.UnixUnit(starts[0], starts[0]) != "" {
		return cells.Ask(0, "the time "+example+" may be a date and an hour, or Unix seconds",
			ask.OneOf("time_unit", unit, "s")...)
	}
	r.Doubt(fmt.Sprintf("if they are dates, pass time_unit=%q", unit),
		"times such as %s are taken for plain numbers", example)
	return nil
}
