// Package packed opens zip archives, workbooks and Parquet files. The cells of the
// last two become CSV, so that columns are recognised as in any delimited text.
//
// A small file must not be able to exhaust memory. Every size that a file declares
// is checked against its text.File.Limit before a library acts on it.
package packed

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/delimited"
	"github.com/theseus-bench/theseus/core/format/internal/text"
)

const (
	maxColumns = 10_000
	// bytesPerCell is what a cell counts against the limit, however short it is.
	bytesPerCell = 8
	// pollRows is the number of rows between two looks at the context.
	pollRows = 1 << 10
)

// A Request says what to take from a file.
type Request struct {
	Sheet, Member, Encoding string
	// DecimalComma is set if the caller will read numbers with a decimal comma.
	DecimalComma bool
	// ForTable keeps what only a table needs: 1.0 apart from 1, and rows with no value.
	ForTable bool
}

// Open returns the one text that a file holds: itself, a member, a sheet or Parquet's rows.
func Open(ctx context.Context, file *text.File, request Request) (*text.File, error) {
	switch {
	case file.Container == text.Zip:
		archive, err := OpenArchive(file, request)
		if err != nil {
			return nil, err
		}
		return archive.Only(ctx)
	case request.Sheet != "":
		return nil, fmt.Errorf("%s is not a workbook, so it has no sheet %q", file.Name, request.Sheet)
	case request.Member != "":
		return nil, fmt.Errorf("%s is not a zip archive, so it has no member %q", file.Name, request.Member)
	case file.Container == text.Parquet:
		return readParquet(ctx, file, request)
	}
	return file, nil
}

func damaged(file *text.File, kind string, cause any) error {
	return fmt.Errorf("%s: the %s is damaged or cut off (%.200v); download or copy it again",
		file.Name, kind, fmt.Sprint(cause))
}

// recoverDamage, when deferred, turns a library's panic on a corrupt file into an error.
func recoverDamage(file *text.File, kind string, err *error) {
	if cause := recover(); cause != nil {
		*err = damaged(file, kind, cause)
	}
}

var errTooLarge = errors.New("over the limit")

func tooManyCells(file *text.File) error {
	return fmt.Errorf("%s unpacks to more than %d cells or %d MiB, which is the limit for a file of its size; "+
		"if it is real data, save it as CSV", file.Name, file.Limit/bytesPerCell, file.Limit>>20)
}

// quoted spells a text as a cell that is in quotes, needed or not.
func quoted(name string) string {
	cell := delimited.Quote(name, ',')
	if strings.HasPrefix(cell, `"`) {
		return cell
	}
	return `"` + cell + `"`
}

// spellFloat uses an exponent only where the digits would be very many.
func spellFloat(x float64, bits int) string {
	if size := math.Abs(x); size == 0 || size >= 1e-6 && size < 1e21 {
		return strconv.FormatFloat(x, 'f', -1, bits)
	}
	return strings.ToLower(strings.TrimPrefix(strconv.FormatFloat(x, 'g', -1, bits), "+"))
}

// number spells a number with the decimal mark that the caller will read.
func (r Request) number(digits string) string {
	if r.DecimalComma && !r.ForTable && strings.Contains(digits, ".") {
		return `"` + strings.Replace(digits, ".", ",", 1) + `"`
	}
	return digits
}
