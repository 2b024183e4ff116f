package format

import (
	"cmp"
	"context"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/theseus-bench/theseus/core/english"
	"github.com/theseus-bench/theseus/core/format/internal/delimited"
	"github.com/theseus-bench/theseus/core/format/internal/packed"
	"github.com/theseus-bench/theseus/core/format/internal/schema"
	"github.com/theseus-bench/theseus/core/format/internal/text"
	"github.com/theseus-bench/theseus/core/graph"
)

// Spark, Hive, DuckDB and Arrow write one table as a folder of shards. They may partition it,
// and then the values of some columns stand only in the names of folders, as in day=2021-03-01.

// sparkShard matches part-00000-3f2a….parquet, whose number is no time.
var sparkShard = regexp.MustCompile(`^part-(?:[mr]-)?\d{5}\b`)

// hiveNull is the name of the partition whose value is missing.
const hiveNull = "__HIVE_DEFAULT_PARTITION__"

// findShards returns the files of a folder or a glob if they are the shards of one table, and otherwise nil.
func findShards(path string) []string {
	var files []string
	info, err := os.Stat(path)
	isFolder := err == nil && info.IsDir()
	if isFolder {
		files = filesOfTable(path)
	} else if err != nil {
		files, _ = filepath.Glob(path) // findSeries reports a bad pattern
	}
	files = slices.DeleteFunc(files, func(file string) bool {
		return hidden(file) || strings.HasPrefix(filepath.Base(file), "_") || isFolderClutter(plainName(file))
	})
	all := func(is func(file string) bool) bool {
		return len(files) > 0 && !slices.ContainsFunc(files, func(file string) bool { return !is(file) })
	}
	folders := map[string]bool{}
	partitioned := all(func(file string) bool {
		folders[filepath.Dir(file)] = true
		return partitions(path, file) != nil
	})
	_, unmarked := os.Stat(filepath.Join(path, "_SUCCESS"))
	// A glob of one file in each partition is a series like any other.
	if partitioned && (isFolder || len(folders) < len(files)) || unmarked == nil && len(files) > 0 ||
		all(func(file string) bool { return sparkShard.MatchString(filepath.Base(file)) }) {
		slices.SortFunc(files, graph.CompareNames)
		return files
	}
	return nil
}

// filesOfTable returns the files in a folder and in its partitions.
func filesOfTable(folder string) (files []string) {
	entries, _ := os.ReadDir(folder) // findSeries reports a folder that cannot be read
	for _, entry := range entries {
		path := filepath.Join(folder, entry.Name())
		if !entry.IsDir() {
			files = append(files, path)
		} else if strings.Contains(entry.Name(), "=") {
			files = append(files, filesOfTable(path)...)
		}
	}
	return files
}

// partitions returns the columns and values in the folders of a shard, leaving out those that the path itself names.
func partitions(path, shard string) (pairs [][2]string) {
	given := strings.Split(filepath.ToSlash(filepath.Clean(path)), "/")
	for i, folder := range strings.Split(filepath.ToSlash(filepath.Dir(shard)), "/") {
		column, value, found := strings.Cut(folder, "=")
		if !found || i < len(given) && given[i] == folder {
			continue
		}
		if plain, err := url.PathUnescape(value); err == nil {
			value = plain
		}
		pairs = append(pairs, [2]string{column, strings.ReplaceAll(value, hiveNull, "")})
	}
	return pairs
}

// joinShards returns the rows of all shards as one text, with a further column for each partition.
func joinShards(
	ctx context.Context, path string, shards []string, o *Options, unpacking packed.Request,
) (*text.File, error) {
	joined := &text.File{Name: path}
	var header string
	for _, shard := range shards {
		file, err := text.LoadAny(ctx, shard, o.Encoding)
		if err == nil {
			file, err = packed.Open(ctx, file, unpacking)
		}
		if err == nil && !unpacking.ForTable {
			file, err = unpacking.FromRecords(ctx, file)
		}
		if err != nil {
			return nil, err
		}
		settled := o.forFile(file)
		dialect := settled.dialect()
		dialect.Known = schema.Request{Names: o.columnNames()}.Known
		s, hasHeader := delimited.NewScanner(file, dialect), delimited.HasHeader(file, dialect)
		var columns, values string
		for _, pair := range partitions(path, shard) {
			columns += string(s.Separator) + delimited.Quote(pair[0], s.Separator)
			values += string(s.Separator)
			if pair[1] != "" {
				values += delimited.Quote(pair[1], s.Separator)
			}
		}
		for s.Next() {
			row := file.Data[s.Start:s.Offset()]
			switch {
			case s.Comment != nil:
			case !hasHeader:
				joined.Data = append(append(append(joined.Data, row...), values...), '\n')
			case header == "":
				header, hasHeader = string(row)+columns, false
				joined.Data, joined.Grid = append(joined.Data, header+"\n"...), file.Grid
			case header != string(row)+columns:
				return nil, fmt.Errorf("%s and %s are shards of one table, but their columns differ", shards[0], shard)
			default:
				hasHeader = false
			}
		}
		if err := cmp.Or(s.Err, joined.CheckSize()); err != nil {
			return nil, err
		}
		joined.Saved = slices.Concat([]string{english.Count(len(shards), "shard") + " of one table"}, file.Saved)
	}
	return joined, nil
}
