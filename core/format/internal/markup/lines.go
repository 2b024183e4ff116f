package markup

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"html"
	"regexp"
	"strings"

	"github.com/theseus-bench/theseus/core/format/internal/text"
)

const maxLine = 16 << 20

// eachLine visits the lines that are not blank, trimmed, and gives errors their place.
func (d *Document) eachLine(ctx context.Context, file *text.File, visit func(line string, offset int) error) error {
	for at, lines := 0, 0; at < len(file.Data); lines++ {
		if lines%1024 == 0 {
			if err := d.poll(ctx, file, at); err != nil {
				return err
			}
		}
		length := bytes.IndexAny(file.Data[at:], "\r\n")
		if length < 0 {
			length = len(file.Data) - at
		}
		if length > maxLine {
			return file.Errorf(at, "the line is longer than %d MiB, which is the limit", maxLine>>20)
		}
		line := strings.TrimSpace(strings.TrimPrefix(string(file.Data[at:at+length]), text.ByteOrderMark))
		if line != "" {
			if err := visit(line, at); err != nil {
				return file.Errorf(at, "%w", err)
			}
		}
		at += length + 1
	}
	return d.poll(ctx, file, len(file.Data))
}

// eachRow visits the words of the lines that are not comments.
func (d *Document) eachRow(ctx context.Context, file *text.File, visit func(words []string, offset int) error) error {
	return d.eachLine(ctx, file, func(line string, offset int) error {
		if line[0] == '%' || line[0] == '#' {
			return nil
		}
		words, err := splitWords(line)
		if err != nil {
			return err
		}
		return visit(words, offset)
	})
}

// splitWords splits a line at spaces outside quotes. A lone # after a word starts a comment.
func splitWords(line string) (words []string, err error) {
	for line != "" && (words == nil || !strings.HasPrefix(line, "# ")) {
		word := line
		if line[0] == '"' {
			word, line, err = cutQuoted(line)
			if err != nil {
				return nil, err
			}
		} else {
			if end := strings.IndexAny(line, " \t"); end >= 0 {
				word = line[:end]
			}
			line = line[len(word):]
		}
		words, line = append(words, word), strings.TrimLeft(line, " \t")
	}
	return words, nil
}

var numericEntity = regexp.MustCompile(`&#\d{1,7};`)

// cutQuoted reads the quoted word that starts a line. Programs write a quote inside it as "", \" or &#34;.
func cutQuoted(line string) (word, rest string, err error) {
	var unquoted []byte
	endsWord := func(at int) bool { return at == len(line) || line[at] == ' ' || line[at] == '\t' }
	// Pajek itself has no escapes, so a backslash before the last quote of a line is only a backslash.
	lastQuote := strings.LastIndexByte(line, '"')
	for at := 1; at < len(line); at++ {
		switch pair := line[at:min(at+2, len(line))]; {
		case pair == `""`, pair == `\\`, pair == `\"` && at+1 < lastQuote:
			at++
		case line[at] != '"':
		case !endsWord(at + 1):
			return "", "", fmt.Errorf(`text follows the closing quote of %s; inside quotes, write a quote as \"`,
				text.Excerpt(string(unquoted)))
		default:
			return numericEntity.ReplaceAllStringFunc(string(unquoted), html.UnescapeString), line[at+1:], nil
		}
		unquoted = append(unquoted, line[at])
	}
	return "", "", errors.New("the quote that opens here is never closed")
}
