package format

import (
	"cmp"
	"math"
	"slices"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/schema"
	"github.com/theseus-bench/theseus/core/internal/ask"
	"github.com/theseus-bench/theseus/core/internal/clock"
	"github.com/theseus-bench/theseus/core/internal/records"
)

// writtenDates is what the reader has seen of how dates are written.
type writtenDates struct {
	// These two are about the file being parsed.
	local bool // none of its dates has a zone
	form  clock.Form
	// mixed is set once dates with and without a zone have been given one together.
	mixed bool
}

// zoneName returns the zone of dates that have none: the one given, or else the graph's.
func (o *Options) zoneName() string {
	if o.Timezone == "" && o.Graph != nil && o.Graph.Times().Clock().Zone != nil {
		return o.Graph.Times().Clock().Zone.String()
	}
	return o.Timezone
}

// markDates tells the records of a file which of their dates still need a zone.
func (f *findings) markDates(part *records.Records, found *traits) {
	switch {
	case f.dates.local && found.Dated && len(part.Start) == part.Len():
		part.Local = slices.Repeat([]uint8{records.LocalStart | records.LocalEnd}, part.Len())
	case len(part.Local) > 0 && found.contacts: // each row has become two records
		part.Local = slices.Repeat(part.Local, 2)
	}
	found.Form = f.dates.form
	if f.firstFile != "" && part.Len() > 0 && found.Form != f.first.Form {
		f.first.Form = 0
	}
	f.dates.local, f.dates.form = false, 0
}

// parseTimes reads times that are not one for each record. If only some have a zone, the
// others get theirs at once, because the records will not know which they were.
func (in *input) parseTimes(style cells.Style, columns ...*cells.Column) (cells.Times, *cells.Error) {
	times, fault := in.parseWrittenTimes(style, columns...)
	if fault != nil {
		return times, fault
	}
	return times, in.settleMixedZones(times)
}

// settleMixedZones gives the reader's zone to the dates that lack one, if others have theirs.
func (in *input) settleMixedZones(times cells.Times) *cells.Error {
	if times.Local == nil {
		return nil
	}
	zone, err := clock.Zone(in.zoneName())
	if err != nil {
		return cells.Errorf(0, "%v", err)
	}
	in.dates.mixed = true
	for i, values := range times.Values {
		for row, local := range times.Local[i] {
			if local {
				values[row], _ = clock.Instant(values[row], zone)
			}
		}
	}
	return nil
}

// parseWrittenTimes is cells.ReadTimes under the reader's options.
func (in *input) parseWrittenTimes(style cells.Style, columns ...*cells.Column) (cells.Times, *cells.Error) {
	times, fault := cells.ReadTimes(style, columns...)
	if fault != nil {
		return times, fault
	}
	if times.Rounded != nil && in.Window == "" {
		return times, times.Rounded
	}
	if times.Order != "" {
		in.Remark("dates are %s", times.Order)
	}
	if times.ShortYears {
		in.Remark(clock.CenturyRule)
	}
	if times.Dated {
		in.dates.local, in.dates.form = times.AllLocal, times.Form
	}
	if in.TimeUnit == records.SerialDates && !times.Dated {
		fault = in.convertSerialDates(&times)
		return times, fault
	}
	if records.IsCompact(in.TimeUnit) && !times.Dated {
		times.Dated, in.dates.local = true, true
		for _, values := range times.Values {
			for row, value := range values {
				if math.IsNaN(value) || math.IsInf(value, 0) {
					continue
				}
				values[row] = clock.CompactDate(value)
				if math.IsNaN(values[row]) {
					return times, cells.Errorf(row, "the time %s is not a date such as 20200304",
						records.FormatNumber(value))
				}
			}
		}
	}
	return times, nil
}

// timeColumns returns the column of starts and any column of ends, each with all its parts.
func (r *rows) timeColumns(start, end *cells.Column) ([]*cells.Column, *cells.Error) {
	start, fault := r.withDateParts(start)
	if fault != nil {
		return nil, fault
	}
	start, fault = r.withTimeOfDay(start, schema.TimeOfDay)
	if fault != nil || end == nil {
		return []*cells.Column{start}, fault
	}
	end.BlankMissing()
	end, fault = r.withTimeOfDay(end, schema.EndTimeOfDay)
	return []*cells.Column{start, end}, fault
}

// localBits returns Records.Local for a file in which only some dates have a zone.
func localBits(local [][]bool) []uint8 {
	if local == nil {
		return nil
	}
	starts, ends := local[0], local[len(local)-1]
	bits := make([]uint8, len(starts))
	for row := range bits {
		if starts[row] {
			bits[row] |= records.LocalStart
		}
		if ends[row] {
			bits[row] |= records.LocalEnd
		}
	}
	return bits
}

func (r *rows) readTimes() *cells.Error {
	start, end := r.column(schema.Time, schema.Step, schema.Start), r.column(schema.End)
	if start == nil {
		return nil
	}
	columns, fault := r.timeColumns(start, end)
	if fault != nil {
		return fault
	}
	times, fault := r.parseWrittenTimes(r.style(), columns...)
	if fault != nil && fault.Question == nil && times.Rounded == nil && r.namesSteps(columns[0]) {
		return r.readStepNames(start)
	}
	if fault != nil {
		return fault
	}
	fault = cmp.Or(r.noticeSerialDates(&times), r.noticeCompactDates(&times))
	if fault != nil {
		return fault
	}
	r.out.Local = localBits(times.Local)
	r.out.Start, r.traits.Dated = times.Values[0], times.Dated
	if end != nil {
		r.out.End = times.Values[1]
	} else if duration := r.column(schema.Duration); duration != nil {
		r.out.End, fault = r.readDurations(duration, times)
		if fault != nil {
			return fault
		}
		for row, start := range r.out.Start {
			r.out.End[row] += start
		}
	}
	for row, t := range r.out.Start {
		switch {
		case math.Abs(t) <= math.MaxFloat64:
		case math.IsNaN(t):
			return cells.Errorf(row, "the row has no time")
		case t > 0 || r.out.End == nil:
			return cells.Errorf(row, "the time is %s, want a finite one", start.Text(row))
		}
	}
	return r.checkEnds()
}

// readDurations returns the lengths of the rows in the unit of their times. Beside dates, plain
// numbers are seconds, unless their header or the caller gives another unit.
func (r *rows) readDurations(column *cells.Column, times cells.Times) ([]float64, *cells.Error) {
	lengths, inSeconds, fault := column.Durations(r.style())
	if fault != nil {
		return nil, fault
	}
	inHeader, _ := schema.TimeUnit(columnTitle(r.table.Header, r.roles.Of(schema.Duration)))
	given, _ := clock.Unit(r.TimeUnit)
	own, _ := clock.Unit(inHeader)
	ofTimes, _ := clock.Unit(r.traits.Unit)
	switch {
	case inSeconds:
		own = 1
	case times.Dated:
		own = cmp.Or(own, given)
	}
	if ofTimes = cmp.Or(given, ofTimes); times.Dated {
		ofTimes = 1
	} else if ofTimes == 0 && own != 0 && len(lengths) > 0 {
		ofTimes, _ = clock.Unit(clock.UnixUnit(times.Values[0][0], times.Values[0][0]))
	}
	// A spreadsheet counts lengths of time in days, and pandas saves them so.
	fraction := slices.IndexFunc(lengths, func(length float64) bool { return length > 0 && length < 1 })
	inSheet := r.file.Grid != nil && r.file.Grid.Sheet != ""
	switch {
	case own != 0 && ofTimes != 0:
		for row := range lengths {
			lengths[row] = clock.Length{Value: lengths[row] * own, HasUnit: true}.In(ofTimes)
		}
	case !times.Dated || r.TimeUnit != "":
	case fraction >= 0 && (inSheet || times.Form == clock.DayOnly):
		return nil, cells.Ask(fraction, "is the duration "+column.Text(fraction)+" in days or in seconds?",
			ask.OneOf("time_unit", "d", "s")...)
	case times.Form == clock.DayOnly:
		r.Doubt(`pass time_unit="d" if they are days`, "the durations are taken to be seconds")
	}
	return lengths, nil
}

func (r *rows) checkEnds() *cells.Error {
	for row, end := range r.out.End {
		switch start := r.out.Start[row]; {
		case math.IsNaN(end):
			r.out.End[row] = math.Inf(1)
			r.Remark("rows without an end last to the last step")
		case end < start || math.IsInf(end, -1):
			return cells.Errorf(row, "the row ends before it starts")
		case end == start && r.mayBeStepNumber(start):
			return cells.Errorf(row, "start and end are both %s; the end is exclusive, so it must be later",
				records.FormatNumber(end))
		}
	}
	return nil
}

// mayBeStepNumber reports whether a time may count steps, so that an interval of no length would hold none.
func (r *rows) mayBeStepNumber(time float64) bool {
	if r.traits.Numbering == records.TimesFirst || r.traits.Dated {
		return false
	}
	return time == math.Trunc(time) && time < records.StepLimit
}
