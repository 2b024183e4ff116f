package packed

import (
	"archive/zip"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
)

const (
	// bytesPerElement is what an element of XML counts against the limit.
	bytesPerElement = 32
	// maxDepth is far deeper than the XML of any real workbook, or any real Parquet footer.
	maxDepth = 200
)

// A census measures the XML of a workbook.
type census struct {
	elements int64
	// A row is read whole, so these two bound its memory: each cell may refer to the longest shared text.
	longestShared, widestRow int64
}

// checkWorkbook reads every part once before excelize does. That library keeps the
// parts in memory, and takes a sheet that breaks off for one that has ended.
func (a *Archive) checkWorkbook(ctx context.Context) error {
	var seen census
	left := uint64(a.file.Limit)
	for _, part := range a.zip.File {
		if part.UncompressedSize64 > left {
			return tooManyCells(a.file)
		}
		left -= part.UncompressedSize64
		err := seen.add(ctx, part, a.file.Limit/bytesPerElement)
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case errors.Is(err, errTooLarge), seen.longestShared*seen.widestRow > a.file.Limit:
			return tooManyCells(a.file)
		case err != nil:
			return damaged(a.file, "workbook", fmt.Errorf("%q: %w", part.Name, err))
		}
	}
	return nil
}

var errTooLarge = errors.New("over the limit")

func (c *census) add(ctx context.Context, part *zip.File, maxElements int64) error {
	stream, err := part.Open()
	if err != nil {
		return err
	}
	defer func() { _ = stream.Close() }()
	if name := strings.ToLower(part.Name); !strings.HasSuffix(name, ".xml") && !strings.HasSuffix(name, ".rels") {
		_, err := io.Copy(io.Discard, stream) // checks the sum
		return err
	}
	decoder := xml.NewDecoder(stream)
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // only the tags matter
	var depth, cells, sharedStart int64
	for {
		token, err := decoder.Token()
		if err != nil {
			if errors.Is(err, io.EOF) || strings.HasPrefix(part.Name, "customXml/") { // these may be UTF-16, and are never used
				return nil
			}
			return err
		}
		switch tag := token.(type) {
		case xml.StartElement:
			c.elements++
			depth++
			if c.elements > maxElements || depth > maxDepth || ctx.Err() != nil {
				return errTooLarge
			}
			switch tag.Name.Local {
			case "si":
				sharedStart = decoder.InputOffset()
			case "c":
				cells++
			}
		case xml.EndElement:
			depth--
			switch tag.Name.Local {
			case "si":
				c.longestShared = max(c.longestShared, decoder.InputOffset()-sharedStart)
			case "row":
				c.widestRow, cells = max(c.widestRow, cells), 0
			}
		}
	}
}
