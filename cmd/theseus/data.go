package main

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/theseus-bench/theseus/builtins/datasets/labelled"
	"github.com/theseus-bench/theseus/lang"
)

// dataHost serves the files of labelled.Sets. The tests blank it, so that none can reach it.
var dataHost = "https://raw.githubusercontent.com"

// Both limits are far above what the largest file, of some 4 MB, needs.
const (
	mostDataBytes   = 64 << 20
	longestDownload = 10 * time.Minute
)

func newDataCommand() *cobra.Command {
	data := &cobra.Command{
		Use:   "data",
		Short: "List the real networks with known groups, or fetch them",
		Long: "Lists the real networks that datasets.load and suite=\"real\" read. They are kept in your\n" +
			"cache folder, or in THESEUS_DATA if that is set. They are other people's work: give the credit shown.",
		Args: refuseCommand,
		RunE: listData,
	}
	var host string
	get := &cobra.Command{
		Use:       "get NAME...",
		Short:     "Download real networks, or all, and check them",
		Example:   "  theseus data get mls scotland\n  theseus data get all",
		ValidArgs: append(labelled.Names(), "all"),
		RunE:      func(command *cobra.Command, names []string) error { return getData(command, host, names) },
	}
	get.Flags().StringVar(&host, "from", dataHost, "the `URL` of a mirror that has the same paths")
	data.AddCommand(get)
	return data
}

func listData(command *cobra.Command, _ []string) error {
	folder, err := labelled.Folder()
	if err != nil {
		return failure{fmt.Errorf("theseus: %w", err)}
	}
	var list strings.Builder
	for _, set := range labelled.Sets {
		state := "fetched"
		if set.Check() != nil {
			state = "not fetched"
		}
		fmt.Fprintf(&list, "%-15s %-12s %s; labels: %s\n%29sCredit: %s\n", set.Name, state, set.About, set.Labels, "", set.Credit)
	}
	return say(command, list.String()+"\nFetch one into "+folder+" with: theseus data get NAME\n")
}

func getData(command *cobra.Command, host string, names []string) error {
	choices := strings.Join(labelled.Names(), ", ")
	var sets []labelled.Set
	for _, name := range names {
		if set, known := labelled.Find(name); known {
			sets = append(sets, set)
		} else if name == "all" {
			sets = append(sets, labelled.Sets...)
		} else {
			return fmt.Errorf("no data set %q%s; there are %s", name, lang.DidYouMean(name, labelled.Names()), choices)
		}
	}
	if len(sets) == 0 {
		return fmt.Errorf("name all, or some of %s", choices)
	}
	folder, err := labelled.Folder()
	if err != nil {
		return failure{fmt.Errorf("theseus: %w", err)}
	}
	for _, set := range sets {
		if set.Check() != nil {
			if err := fetchSet(command.Context(), set, strings.TrimRight(host, "/")+"/", folder); err != nil {
				return failure{err}
			}
		}
		if err := say(command, fmt.Sprintf("%s is in %s. Credit: %s.\n", set.Name, folder, set.Credit)); err != nil {
			return err
		}
	}
	return nil
}

// fetchSet writes nothing until all the set's files have arrived and are right.
func fetchSet(ctx context.Context, set labelled.Set, base, folder string) (err error) {
	contents, byHand := make([][]byte, len(set.Files)), ""
	for i, file := range set.Files {
		byHand += fmt.Sprintf("\n  %s\n    as %s", base+file.Path, file.In(folder))
		if err == nil {
			contents[i], err = download(ctx, base+file.Path, file)
		}
	}
	if err == nil {
		err = os.MkdirAll(folder, 0o777)
	}
	for i, file := range set.Files {
		if err == nil {
			err = replaceFile(file.In(folder), contents[i])
		}
	}
	if err != nil {
		return fmt.Errorf("theseus: cannot fetch %s: %w\nTo do it by hand, save%s", set.Name, err, byHand)
	}
	return nil
}

func download(ctx context.Context, address string, file labelled.File) ([]byte, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return nil, err
	}
	response, err := (&http.Client{Timeout: longestDownload}).Do(request)
	if err != nil {
		return nil, err
	}
	defer func() { _ = response.Body.Close() }()
	if response.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("the server answered %d %s", response.StatusCode, http.StatusText(response.StatusCode))
	}
	contents, err := io.ReadAll(io.LimitReader(response.Body, mostDataBytes))
	if err != nil {
		return nil, fmt.Errorf("the download was cut after %d bytes: %w", len(contents), err)
	}
	if err := file.Verify(contents); err != nil {
		return nil, fmt.Errorf("the server sent another file: %w", err)
	}
	return contents, nil
}

// replaceFile never lets a reader see half of the contents.
func replaceFile(path string, contents []byte) error {
	partial := fmt.Sprintf("%s.%d.partial", path, os.Getpid())
	err := os.WriteFile(partial, contents, 0o666)
	if err == nil {
		err = os.Rename(partial, path)
	}
	if err != nil {
		_ = os.Remove(partial) // it may never have been made
	}
	return err
}
