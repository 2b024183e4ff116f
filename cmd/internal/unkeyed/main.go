// Unkeyed lists the public structs under the given folders that a user may write without field names, as in
// graph.Edge{1, 2, 0.5}. Any change to the fields of one breaks such a literal, and apidiff does not report it.
package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"log"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

func main() {
	var lines []string
	visit := func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && (entry.Name() == "internal" || entry.Name() == "testdata"):
			return fs.SkipDir
		case !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go"):
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
		if err != nil {
			return err
		}
		for node := range ast.Preorder(file) {
			spec, isType := node.(*ast.TypeSpec)
			if !isType || !spec.Name.IsExported() {
				continue
			}
			if fields := publicFields(spec.Type); fields != nil {
				lines = append(lines, fmt.Sprintf("%s.%s{%s}", filepath.Dir(path), spec.Name, strings.Join(fields, ", ")))
			}
		}
		return nil
	}
	for _, folder := range os.Args[1:] {
		if err := filepath.WalkDir(folder, visit); err != nil {
			log.Fatal(err)
		}
	}
	slices.Sort(lines)
	fmt.Println(strings.Join(lines, "\n"))
}

// publicFields returns the names of a struct's fields if all are exported, and otherwise nil.
func publicFields(definition ast.Expr) (names []string) {
	structure, isStruct := definition.(*ast.StructType)
	if !isStruct {
		return nil
	}
	for _, field := range structure.Fields.List {
		for _, name := range field.Names {
			names = append(names, name.Name)
		}
		if field.Names == nil { // embedded, and so named after its type
			typeName := types.ExprString(field.Type)
			names = append(names, typeName[strings.LastIndexAny(typeName, "*.")+1:])
		}
	}
	if slices.ContainsFunc(names, func(name string) bool { return !token.IsExported(name) }) {
		return nil
	}
	return names
}
