package jupyter

import (
	"cmp"
	"encoding/json"
	"os"
	"path/filepath"
	"runtime"
)

const (
	// Name is the name by which Jupyter and notebooks know the kernel.
	Name     = "theseus"
	language = "starlark"
)

// UserDataDir returns the folder in which Jupyter looks for this user's kernels.
func UserDataDir() (string, error) {
	if chosen := os.Getenv("JUPYTER_DATA_DIR"); chosen != "" {
		return chosen, nil
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return "", err
	}
	switch runtime.GOOS {
	case "darwin":
		return filepath.Join(home, "Library", "Jupyter"), nil
	case "windows":
		return filepath.Join(cmp.Or(os.Getenv("APPDATA"), filepath.Join(home, "AppData", "Roaming")), "jupyter"), nil
	}
	return filepath.Join(cmp.Or(os.Getenv("XDG_DATA_HOME"), filepath.Join(home, ".local", "share")), "jupyter"), nil
}

// Install registers the kernel under one of Jupyter's data folders, and returns the
// kernel's own folder. Jupyter will run command with a connection file as a last argument.
func Install(dataDir string, command []string) (string, error) {
	spec, err := json.MarshalIndent(object{
		"argv": append(command, "{connection_file}"), "display_name": "Theseus", "language": language,
		// Unlike a signal, a message works on Windows too.
		"interrupt_mode": "message",
	}, "", " ")
	if err != nil {
		return "", err
	}
	folder := filepath.Join(dataDir, "kernels", Name)
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return "", err
	}
	// A running Jupyter must never read half a file.
	path := filepath.Join(folder, "kernel.json")
	draft := path + ".new"
	defer func() { _ = os.Remove(draft) }()
	if err := os.WriteFile(draft, append(spec, '\n'), 0o644); err != nil {
		return "", err
	}
	return folder, os.Rename(draft, path)
}
