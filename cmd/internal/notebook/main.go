// Notebook turns a page of the manual into a Jupyter notebook: its python blocks
// become cells to run, and the text between them becomes Markdown cells.
//
//	go run ./cmd/internal/notebook docs/tutorial.md docs/tutorial.ipynb
package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"regexp"
	"slices"
	"strings"
)

type object = map[string]any

var scriptBlock = regexp.MustCompile("(?ms)^```python\n(.*?)^```$")

func main() {
	log.SetFlags(0)
	if len(os.Args) != 3 {
		log.Fatal("usage: notebook PAGE.md NOTEBOOK.ipynb")
	}
	page, err := os.ReadFile(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	notebook, err := convert(string(page))
	if err == nil {
		err = os.WriteFile(os.Args[2], notebook, 0o666)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// convert writes version 4.5 of the notebook format, with no outputs.
func convert(page string) ([]byte, error) {
	cells := []object{}
	add := func(kind, text string) {
		text = strings.Trim(text, "\n")
		if text == "" {
			return
		}
		cell := object{
			"cell_type": kind, "id": fmt.Sprint("cell-", len(cells)+1),
			"metadata": object{}, "source": slices.Collect(strings.Lines(text)),
		}
		if kind == "code" {
			cell["execution_count"], cell["outputs"] = nil, []any{}
		}
		cells = append(cells, cell)
	}
	end := 0
	for _, block := range scriptBlock.FindAllStringSubmatchIndex(page, -1) {
		add("markdown", page[end:block[0]])
		add("code", page[block[2]:block[3]])
		end = block[1]
	}
	add("markdown", page[end:])

	var notebook bytes.Buffer
	encoder := json.NewEncoder(&notebook)
	encoder.SetIndent("", " ")
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(object{
		"nbformat": 4, "nbformat_minor": 5, "cells": cells,
		"metadata": object{"kernelspec": object{"name": "theseus", "display_name": "Theseus", "language": "starlark"}},
	})
	return notebook.Bytes(), err
}
