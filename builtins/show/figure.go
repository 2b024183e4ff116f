package show

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/base64"
	"fmt"
	"image/png"
	"io"
	"os"
	"strings"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/eval/plot"
	"github.com/theseus-bench/theseus/eval/sweep"
	"github.com/theseus-bench/theseus/lang"
)

// showFigure hands a figure to the host, or draws it in the terminal, or else
// saves it and prints the name of the file.
func showFigure(c *lang.Call, figure *plot.Figure, terminal plot.Terminal) error {
	host := bind.HostOf(c.Task)
	if host.ShowFigure != nil && !c.Forked() {
		return host.ShowFigure(c.Context(), figure)
	}
	var picture bytes.Buffer
	if err := figure.Write(c.Context(), &picture, "png"); err != nil {
		return err
	}
	_, atTerminal := terminalDescriptor(c.Output())
	encode := imageProtocol(os.Getenv)
	if !atTerminal || encode == nil {
		return savePreview(c, picture.Bytes())
	}
	size, err := png.DecodeConfig(bytes.NewReader(picture.Bytes()))
	if err != nil {
		return err
	}
	columns := imageColumns(size.Width, size.Height, terminal)
	_, err = io.WriteString(c.Output(), encode(picture.Bytes(), columns)+"\n")
	return err
}

// savePreview names the file after its contents, so that one preview never
// replaces another, and a run prints the same name every time.
func savePreview(c *lang.Call, picture []byte) error {
	digest := sha256.Sum256(picture)
	out := &bind.Output{Ctx: c.Context(), Host: bind.HostOf(c.Task), Path: fmt.Sprintf("preview-%x.png", digest[:4])}
	if !bind.Repeats(c.Task) {
		err := out.File(out.Path, func(w io.Writer) error {
			_, err := w.Write(picture)
			return err
		})
		if err != nil {
			return err
		}
	}
	written := out.Host.Shown(out.Path)
	sweep.Wrote(c.Context(), written)
	_, err := fmt.Fprintf(c.Output(), "The figure is in %s\n", written)
	return err
}

// imageColumns is the greatest width, in characters, at which an image fits the terminal.
func imageColumns(pixelsAcross, pixelsDown int, terminal plot.Terminal) int {
	const cellHeightOverWidth, defaultColumns, defaultLines = 2, 80, 60
	lines := cmp.Or(terminal.Height, defaultLines)
	fillingHeight := lines * cellHeightOverWidth * pixelsAcross / pixelsDown
	return max(min(cmp.Or(terminal.Width, defaultColumns), fillingHeight), 1)
}

// An imageEncoder returns the escape sequences that draw a PNG file some characters wide.
type imageEncoder func(picture []byte, columns int) string

// imageProtocol returns nil unless the terminal is known to draw images. It reads
// the environment, because the answer to a query would mix with what the user types.
func imageProtocol(getenv func(string) string) imageEncoder {
	kind, program := getenv("TERM"), getenv("TERM_PROGRAM")
	// A multiplexer inherits the variables of the terminal that started it, and
	// loses an image whenever it redraws.
	multiplexed := getenv("TMUX") != "" || getenv("STY") != "" || getenv("ZELLIJ") != "" ||
		strings.HasPrefix(kind, "tmux") || strings.HasPrefix(kind, "screen")
	switch {
	case multiplexed || kind == "dumb":
		return nil
	case kind == "xterm-kitty" || kind == "xterm-ghostty":
		return kittyImage
	case program == "iTerm.app" || program == "WezTerm" || kind == "wezterm":
		return itermImage
	case program == "" && getenv("LC_TERMINAL") == "iTerm2": // ssh passes on LC_ variables only
		return itermImage
	}
	return nil
}

// kittyImage follows kitty's graphics protocol: a=T displays, f=100 is PNG, q=2
// forbids an answer, and m says whether another chunk follows.
func kittyImage(picture []byte, columns int) string {
	const longestChunk = 4096
	var sequences strings.Builder
	keys := fmt.Sprintf("a=T,f=100,c=%d,", columns)
	rest := base64.StdEncoding.EncodeToString(picture)
	for len(rest) > longestChunk {
		fmt.Fprintf(&sequences, "\x1b_G%sq=2,m=1;%s\x1b\\", keys, rest[:longestChunk])
		keys, rest = "", rest[longestChunk:]
	}
	fmt.Fprintf(&sequences, "\x1b_G%sq=2,m=0;%s\x1b\\", keys, rest)
	return sequences.String()
}

// itermImage follows iTerm2's protocol for inline images, which WezTerm shares.
func itermImage(picture []byte, columns int) string {
	encoded := base64.StdEncoding.EncodeToString(picture)
	return fmt.Sprintf("\x1b]1337;File=inline=1;size=%d;width=%d:%s\a", len(picture), columns, encoded)
}
