package format

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/theseus-bench/theseus/core/format/internal/cells"
	"github.com/theseus-bench/theseus/core/format/internal/schema"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/internal/clock"
)

// withTimeOfDay returns a column of dates, joined to the times of day that have a role.
func (r *rows) withTimeOfDay(dates *cells.Column, role schema.Role) (*cells.Column, *cells.Error) {
	hours := r.column(role)
	if hours == nil || dates == nil {
		return dates, nil
	}
	joined := new(cells.Column)
	for row := range dates.Codes {
		switch {
		case dates.Blank(row):
			joined.Append(nil)
		case hours.Blank(row):
			return nil, cells.Errorf(row, "the date %s has no time of day", text.Excerpt(dates.Text(row)))
		default:
			joined.Append([]byte(dates.Text(row) + " " + hours.Text(row)))
		}
	}
	return joined, nil
}

// withDateParts returns a column of years as dates, if other columns have the month,
// the day and so on.
func (r *rows) withDateParts(years *cells.Column) (*cells.Column, *cells.Error) {
	var parts []*cells.Column
	for i, role := range schema.DateParts {
		column := r.column(role)
		if column != nil && len(parts) < i {
			return nil, cells.Errorf(0, "a column with the role %q needs one with the role %q",
				role, schema.DateParts[len(parts)])
		}
		if column != nil {
			parts = append(parts, column)
		}
	}
	if parts == nil {
		return years, nil
	}
	parts = slices.Insert(parts, 0, years)
	joined := new(cells.Column)
	for row := range years.Codes {
		var n [6]int
		for i, part := range parts {
			cell := part.Text(row)
			number, err := strconv.ParseFloat(cell, 64)
			if err != nil && i == 1 && clock.MonthNamed(cell) > 0 {
				number, err = float64(clock.MonthNamed(cell)), nil
			}
			n[i] = int(number)
			if err != nil || float64(n[i]) != number {
				return nil, cells.Errorf(row, "%q is not a whole number, as the parts of a date must be",
					text.Excerpt(cell))
			}
		}
		date := fmt.Sprintf("%04d-%02d", n[0], n[1])
		if len(parts) > 2 {
			date += fmt.Sprintf("-%02d", n[2])
		}
		if len(parts) > 3 {
			date += fmt.Sprintf(" %02d:%02d:%02d", n[3], n[4], n[5])
		}
		if !cells.IsDate(date) {
			return nil, cells.Errorf(row, "there is no date %s", date)
		}
		joined.Append([]byte(date))
	}
	return joined, nil
}
