package timeaxis

import (
	"math"
	"strconv"
	"time"
)

// Usual lengths, in seconds.
const (
	minute = 60
	hour   = 60 * minute
	day    = 24 * hour
	month  = 30 * day
	year   = 365 * day
)

// A scale is a series of round times, such as every third hour.
type scale struct {
	// floor returns the last round time that is not after a moment.
	floor func(moment float64) float64
	// length is the usual time from one round time to the next.
	length float64
	// texts returns a tick's text, and what it needs besides to be a whole date.
	texts func(moment float64) (text, context string)
	// periods says that a text names all the time up to the next, as that of a day does.
	periods bool
}

// after returns the first round time after a moment. It looks half a length further
// than usual, since months and days with a clock change vary in length.
func (s scale) after(moment float64) float64 { return s.floor(s.floor(moment) + 1.5*s.length) }

// scales returns those that are no finer than the steps, the finest first.
func (a *Axis) scales() []scale {
	if !a.dated {
		return a.numberScales()
	}
	lengths := []int64{
		1, 2, 5, 10, 30, minute, 2 * minute, 5 * minute, 10 * minute, 30 * minute,
		hour, 2 * hour, 3 * hour, 6 * hour, 12 * hour, day, 2 * day, 7 * day, 14 * day, month, 2 * month, 3 * month, 6 * month,
		year, 2 * year, 5 * year, 10 * year, 20 * year, 50 * year, 100 * year, 200 * year, 500 * year,
	}
	const slack = 0.95 // lets a month of 30 days serve steps of 31
	var scales []scale
	for _, seconds := range lengths {
		if float64(seconds) >= slack*a.pitch*a.Clock().Unit {
			scales = append(scales, a.dateScale(seconds))
		}
	}
	return scales
}

func (a *Axis) numberScales() []scale {
	const decades = 12
	var scales []scale
	first := int(math.Floor(math.Log10(a.pitch)))
	for exponent := first; exponent < first+decades; exponent++ {
		for _, multiple := range []float64{1, 2, 5} {
			length := multiple * math.Pow10(exponent)
			if length < (1-rounding)*a.pitch {
				continue
			}
			scales = append(scales, scale{
				length: length,
				floor:  func(moment float64) float64 { return length * math.Floor(moment/length+1e-9) },
				texts: func(moment float64) (string, string) {
					return strconv.FormatFloat(moment, 'f', max(-exponent, 0), 64), ""
				},
			})
		}
	}
	return scales
}

func (a *Axis) dateScale(seconds int64) scale {
	layout, context := "2006", ""
	switch {
	case seconds < minute:
		layout, context = "15:04:05", "2 Jan 2006"
	case seconds < day:
		layout, context = "15:04", "2 Jan 2006"
	case seconds < month:
		layout, context = "2 Jan", "2006"
	case seconds < year:
		layout, context = "Jan", "2006"
	}
	unit := a.Clock().Unit
	return scale{
		length: float64(seconds) / unit, periods: seconds >= day,
		floor: func(moment float64) float64 { return float64(floorDate(a.date(moment), seconds).Unix()) / unit },
		texts: func(moment float64) (string, string) {
			return a.date(moment).Format(layout), a.date(moment).Format(context)
		},
	}
}

// floorDate rounds a date down by the clock and the calendar of its zone.
func floorDate(date time.Time, seconds int64) time.Time {
	y, m, d := date.Date()
	switch {
	case seconds >= year:
		return time.Date(y-y%int(seconds/year), 1, 1, 0, 0, 0, 0, date.Location())
	case seconds >= month:
		return time.Date(y, m-(m-1)%time.Month(seconds/month), 1, 0, 0, 0, 0, date.Location())
	case seconds >= day:
		// Days are counted from the first of the year 1, a Monday, so weeks start on Mondays.
		days := (time.Date(y, m, d, 0, 0, 0, 0, time.UTC).Unix() - time.Time{}.Unix()) / day
		return time.Date(y, m, d-int(days%(seconds/day)), 0, 0, 0, 0, date.Location())
	}
	h, minutes, s := date.Clock()
	elapsed := h*hour + minutes*minute + s
	if seconds <= hour { // by subtraction, since an hour comes twice when the clocks go back
		return time.Unix(date.Unix()-int64(elapsed)%seconds, 0)
	}
	return time.Date(y, m, d, 0, 0, elapsed-elapsed%int(seconds), 0, date.Location())
}
