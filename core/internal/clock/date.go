// Package clock reads dates and lengths of time, without regard to the
// machine's time zone or locale.
package clock

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Day is a day in seconds.
const Day = 86400

// A Date is a text read as Unix seconds under both orders of day and month. The
// two are equal if the text leaves no doubt, and NaN where that order gives no
// date. A time without a zone is read as UTC.
type Date struct {
	DayFirst, MonthFirst float64
	Form                 Form
	Zoned                bool // the text gives its zone
	ShortYear            bool // the year has two digits, and CenturyRule gave its century
}

// A Form says which parts of a date a text has.
type Form uint8

// The forms. The zero value is for what is no date.
const (
	DayAndTime Form = iota + 1
	DayOnly
	MonthOnly
	TimeOfDay
)

// The orders of a date.
const (
	DayFirst   = "day-first"
	MonthFirst = "month-first"
	YearFirst  = "year-first"
)

// CenturyRule says how two-digit years are read. It is the rule of POSIX, R and Python.
const CenturyRule = "two-digit years are from 1969 to 2068"

func fullYear(short int) int {
	if short >= 69 {
		return 1900 + short
	}
	return 2000 + short
}

// WithCentury writes out the two-digit year that starts a date such as 98-05-24.
func WithCentury(text string) string {
	p := parser{rest: text}
	year, digits := p.number()
	if digits != 2 || p.rest == "" || !strings.Contains("-/.", p.rest[:1]) {
		return text
	}
	return strconv.Itoa(fullYear(year)) + p.rest
}

var (
	named = regexp.MustCompile(`(?i)^(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +)?` +
		`(?:(\d\d?)(?:st|nd|rd|th)?[ /-]+([a-z]{3,9})\.?|([a-z]{3,9})\.? +(\d\d?)(?:st|nd|rd|th)?)[ ,/-]+(?:(\d\d:\d\d.*) )?(\d{4})(.*)$`)
	// shortNamed is Excel's 24-May-98, or an old e-mail's Sun, 24 May 98.
	shortNamed = regexp.MustCompile(`(?i)^((?:[a-z]{3,9}, +)?\d\d?[ /-][a-z]{3,9}[ /-])(\d\d)( .*)?$`)
	compact    = regexp.MustCompile(`^(\d{4})(\d\d)(\d\d)T(\d\d)(\d\d)(\d\d)(.*)$`)
)

// Parse reads a date with an optional time of day and zone, or a time of day
// alone, which counts from midnight.
func Parse(text string) (Date, bool) {
	p := parser{rest: text}
	a, digitsA := p.number()
	if strings.HasPrefix(p.rest, ":") {
		d, ok := date(0, 0, text)
		d.Form = TimeOfDay
		return d, ok
	}
	if digitsA == 8 {
		if m := compact.FindStringSubmatch(text); m != nil {
			return Parse(m[1] + "-" + m[2] + "-" + m[3] + "T" + m[4] + ":" + m[5] + ":" + m[6] + m[7])
		}
	}
	if digitsA == 0 || p.rest == "" || p.rest[0] != '-' && p.rest[0] != '/' && p.rest[0] != '.' {
		return parseNamed(text)
	}
	mark := p.rest[:1]
	p.skip(mark)
	b, digitsB := p.number()
	if digitsB == 0 {
		return parseNamed(text)
	}
	if digitsA == 4 && digitsB == 2 && mark == "-" && p.rest == "" {
		d, ok := date(Midnight(a, b, 1), Midnight(a, b, 1), "")
		d.Form = MonthOnly
		return d, ok
	}
	if !p.skip(mark) {
		return Date{}, false
	}
	c, digitsC := p.number()
	switch {
	case digitsA == 4:
		midnight := Midnight(a, b, c)
		return date(midnight, midnight, p.rest)
	case digitsC == 4:
		return date(Midnight(c, b, a), Midnight(c, a, b), p.rest)
	case digitsC == 2 && digitsA <= 2 && (mark == "/" || digitsA == 2 && digitsB == 2): // 1.2.10 is rather a name
		d, ok := date(Midnight(fullYear(c), b, a), Midnight(fullYear(c), a, b), p.rest)
		d.ShortYear = true
		return d, ok
	}
	return Date{}, false
}

// date adds the text of a time of day, which may be empty, to the two readings of a day.
func date(dayFirst, monthFirst float64, timeText string) (Date, bool) {
	p := parser{rest: timeText}
	for p.rest != "" && separatesTime(p.rest[0]) {
		p.rest = p.rest[1:]
	}
	d := Date{Form: DayAndTime}
	if p.rest == "" {
		d.Form = DayOnly
	}
	seconds := p.timeOfDay()
	d.DayFirst, d.MonthFirst, d.Zoned = dayFirst+seconds, monthFirst+seconds, p.zoned
	return d, !math.IsNaN(d.DayFirst) || !math.IsNaN(d.MonthFirst)
}

// separatesTime reports a byte that may stand between a day and its time.
func separatesTime(b byte) bool { return b == ' ' || b == 'T' || b == 't' || b == ',' || b == '_' }

// parseNamed reads dates with an English month, such as "4 Mar 2020".
func parseNamed(text string) (Date, bool) {
	if len(text) < 8 || len(text) > 64 || !strings.ContainsAny(text, " -/") {
		return Date{}, false
	}
	if m := shortNamed.FindStringSubmatch(text); m != nil && !named.MatchString(text) {
		year, _ := strconv.Atoi(m[2])
		d, ok := parseNamed(m[1] + strconv.Itoa(fullYear(year)) + m[3])
		d.ShortYear = true
		return d, ok
	}
	m := named.FindStringSubmatch(text)
	if m == nil {
		return Date{}, false
	}
	day, _ := strconv.Atoi(m[1] + m[4])
	year, _ := strconv.Atoi(m[6])
	midnight := Midnight(year, MonthNamed(m[2]+m[3]), day)
	return date(midnight, midnight, m[5]+m[7])
}

// MonthNamed returns the number of the month whose English name starts with a word of
// at least three letters, or 0.
func MonthNamed(word string) int {
	for month := time.January; month <= time.December && len(word) >= 3; month++ {
		if strings.HasPrefix(strings.ToLower(month.String()), strings.ToLower(word)) {
			return int(month)
		}
	}
	return 0
}

// Midnight returns the start of a day in Unix seconds, or NaN if there is no such day.
func Midnight(year, month, day int) float64 {
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	if month < 1 || month > 12 || day < 1 || day > 31 || day > 28 && t.Day() != day {
		return math.NaN()
	}
	return float64(t.Unix())
}

// timeOfDay returns the seconds after midnight UTC of a text like "10:30:00+01:00", or NaN.
func (p *parser) timeOfDay() float64 {
	if p.rest == "" || p.rest == "Z" {
		return p.zone()
	}
	hour, digits := p.number()
	if digits == 0 || !p.skip(":") {
		return math.NaN()
	}
	minute, digits := p.number()
	second := 0.0
	if p.skip(":") {
		second = p.decimal()
	}
	p.skip(" ")
	if p.rest == "" { // the usual case, which has no half of the day and no zone to look for
		return clockSeconds(hour, minute, digits, second)
	}
	if pm := p.skip("pm"); pm || p.skip("am") {
		if hour < 1 || hour > 12 {
			return math.NaN()
		}
		if hour %= 12; pm {
			hour += 12
		}
	}
	return clockSeconds(hour, minute, digits, second) - p.zone()
}

// clockSeconds returns the seconds after midnight, or NaN if no clock shows such a time.
func clockSeconds(hour, minute, minuteDigits int, second float64) float64 {
	seconds := float64(hour*3600+minute*60) + second
	if minuteDigits != 2 || minute > 59 || second >= 61 || seconds > Day {
		return math.NaN()
	}
	return seconds
}

type parser struct {
	rest  string
	zoned bool // a zone has been read
}

func (p *parser) skip(prefix string) bool {
	if len(p.rest) < len(prefix) {
		return false
	}
	// Most prefixes are one mark, and a date has several, so those are compared directly.
	isSameMark := len(prefix) == 1 && p.rest[0] == prefix[0]
	if !isSameMark && !strings.EqualFold(p.rest[:len(prefix)], prefix) {
		return false
	}
	p.rest = p.rest[len(prefix):]
	return true
}

func (p *parser) number() (value, digits int) {
	for digits < min(len(p.rest), 9) && p.rest[digits]-'0' < 10 {
		value = value*10 + int(p.rest[digits]-'0')
		digits++
	}
	p.rest = p.rest[digits:]
	return value, digits
}

func (p *parser) decimal() float64 {
	whole, digits := p.number()
	if digits != 2 {
		return math.NaN()
	}
	if p.rest == "" || !p.skip(".") && !p.skip(",") {
		return float64(whole)
	}
	fraction, digits := p.number()
	return float64(whole) + float64(fraction)/math.Pow10(digits)
}

// mailZones are the names of zones that the headers of e-mails may have (RFC 5322), in hours from UTC.
var mailZones = map[string]float64{
	"UT": 0, "EST": -5, "EDT": -4, "CST": -6, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8, "PDT": -7,
}

// zone returns the offset in seconds of the zone that ends the text, or NaN.
func (p *parser) zone() float64 {
	p.skip(" ")
	p.zoned = p.rest != ""
	if offset, remark, found := strings.Cut(p.rest, " ("); found && strings.HasSuffix(remark, ")") {
		p.rest = offset // as in -0700 (PDT)
	}
	if hours, known := mailZones[p.rest]; known {
		return hours * Hour
	}
	_ = p.skip("z") || p.skip("utc") || p.skip("gmt")
	if p.rest == "" {
		return 0
	}
	sign := 60.0
	if p.skip("-") {
		sign = -60
	} else if !p.skip("+") {
		return math.NaN()
	}
	hours, digits := p.number()
	minutes := 0
	if digits == 4 {
		hours, minutes = hours/100, hours%100
	} else if p.skip(":") {
		minutes, _ = p.number()
	}
	if digits == 0 || hours > 23 || minutes > 59 || p.rest != "" {
		return math.NaN()
	}
	return sign * float64(hours*60+minutes)
}
