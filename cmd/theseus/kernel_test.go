package main

import (
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/go-zeromq/zmq4"
	"github.com/go-zeromq/zmq4/security/null"
)

// wantInOrder checks that a text holds the parts, one after another.
func wantInOrder(t *testing.T, text string, parts ...string) {
	t.Helper()
	rest := text
	for _, part := range parts {
		_, after, found := strings.Cut(rest, part)
		rest = after
		if !found {
			t.Errorf("no %s in its place in\n%.2000s", part, text)
			return
		}
	}
}

func TestKernelShowsValues(t *testing.T) {
	f := startKernel(t)
	wantInOrder(t, f.run("x = 6\nprint('a')\nx * 7"), "busy", `"text":"a\n"`, "execute_result", `"text/plain":"42"`)
	wantInOrder(t, f.run("y = 1\nfail('no')"), "error", "<cell 2>:2:", "2 | fail('no')")
	wantInOrder(t, f.run(`Table([{"<i>": "<script>"}])`), "<th>&lt;i&gt;</th>", "<td>&lt;script&gt;</td>")
	wantInOrder(t, f.run(`Table([{"n": n} for n in range(100)])`), "<td>9</td>", "80 more rows", "<td>90</td>")
	wantInOrder(t, f.run(`report('"><b>', 'text')`), `<iframe`, `sandbox=\"allow-scripts allow-downloads\"`,
		"about:srcdoc", "&amp;lt;b&amp;gt;")
	wantInOrder(t, f.run("p = plot.lines([dict(x=1, y=2)], 'x', 'y')\nprint(1)\nshow(p)\nprint(2)\np"),
		"stream", "display_data", `"image/png":"iVBOR`, "stream", "execute_result", `"image/png":"iVBOR`)
	wantInOrder(t, f.run("sweep?"), "stream", "sweep(")
	wantInOrder(t, f.run("for _ in range(9): print('x' * 1000000)"), "only its first 8 MB")
	if output := f.run("x;"); strings.Contains(output, "execute_result") {
		t.Errorf("a semicolon did not hide the value: %s", output)
	}
}

func TestKernelAnswersQuestions(t *testing.T) {
	f := startKernel(t)
	f.run("t = Table([{'a': 1}])\ndef twice(n):\n    'Doubles.'\n    return 2 * n")
	for _, c := range []struct{ kind, code, want string }{
		{"complete", "'é😀' # it's\ndetect.no_sm", `"cursor_end":24,"cursor_start":19,"matches":["no_smoothing"]`},
		{"complete", "twice(\n  ", `"n="`},
		{"complete", "nothing_", `"matches":[]`},
		{"inspect", "detect.no_smoothing(g0, ", "detect.no_smoothing(graph"},
		{"inspect", "t.pivot", "Table.pivot("},
		{"inspect", "twice", `twice(n)\n\nDoubles.`},
		{"inspect", "nothing", `"found":false`},
		{"is_complete", "x = 1", `"complete"`},
		{"is_complete", "x = [1,", `"incomplete"`},
		{"is_complete", "x = 1\nif x:", `"indent":"    "`},
		{"is_complete", "if x:\n    y = 1\n", `"complete"`},
	} {
		// A cursor beyond the code counts as its end.
		wantInOrder(t, f.ask(c.kind+"_request", fields{"code": c.code, "cursor_pos": 1000}), c.want)
	}
}

func TestKernelSurvivesInterruptsAndShutsDown(t *testing.T) {
	f := startKernel(t)
	const endless = "def spin(n):\n    while n > 0: pass\n    return {'a': 1}\nsweep(spin, {'n': [0, 1]})"
	interrupts := []func(){func() { f.send(f.control, "interrupt_request", fields{}) }}
	if runtime.GOOS != "windows" {
		interrupts = append(interrupts, func() { _ = f.kernel.Process.Signal(os.Interrupt) })
	}
	for _, interrupt := range interrupts {
		running, queued := f.start("x = 42\n"+endless), f.start("x = 0")
		f.outputUntil(running, "<progress")
		_ = f.heartbeat.Send(zmq4.NewMsgString("ping"))
		echo, _ := f.heartbeat.Recv()
		wantSame(t, "heartbeat", string(echo.Bytes()), "ping")
		interrupt()
		wantInOrder(t, f.outputUntil(running, `"idle"`), "update_display_data", "KeyboardInterrupt")
		wantInOrder(t, asJSON(f.next(f.replies, queued).content), "aborted")
		wantInOrder(t, f.run("x"), `"42"`)
	}
	f.outputUntil(f.start(endless), "<progress")
	shutdown := f.send(f.control, "shutdown_request", fields{"restart": true})
	wantInOrder(t, asJSON(f.next(f.replies, shutdown).content), `"restart":true`)
	f.kernel.ends(0)
}

func TestKernelServesOthersWhileAFrontEndIsSuspended(t *testing.T) {
	f := startKernel(t)
	conn, err := net.Dial("tcp", f.iopubAddress)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = conn.Close() }()
	suspended, err := zmq4.Open(conn, null.Security(), zmq4.Sub, nil, false, nil)
	if err == nil {
		err = suspended.SendMsg(zmq4.NewMsg([]byte{1})) // subscribes to everything
	}
	if err != nil {
		t.Fatal(err)
	}
	// This is more than the system's buffers hold.
	for range 12 {
		wantInOrder(t, f.run("print('x' * 1000000)"), "stream", "idle")
	}
}

func TestKernelEndsWithJupyter(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("needs /proc")
	}
	// Each shell stands for Jupyter. The last word keeps it from giving its process to the kernel.
	const jupyter = `export JPY_PARENT_PID=$$; `
	starts := map[string]string{"parent": `"$@"; :`, "wrapper": `sh -c '"$@"; :' sh "$@"; :`}
	if !hasRaceDetector() {
		starts["ulimit"] = `ulimit -v 9000000; "$@"; :`
	}
	for name, start := range starts {
		t.Run(name, func(t *testing.T) {
			f := startKernel(t, "sh", "-c", jupyter+start, "sh")
			// The kernel holds the pipes of its output, so Wait lasts until it ends, or for WaitDelay.
			f.kernel.WaitDelay = longestWait
			_ = f.kernel.Process.Kill()
			killed := time.Now()
			if _ = f.kernel.Wait(); time.Since(killed) >= longestWait {
				f.send(f.control, "shutdown_request", fields{})
				t.Error("the kernel outlived Jupyter")
			}
		})
	}
}

func TestKernelDropsWrongSignaturesAndReplays(t *testing.T) {
	f := startKernel(t)
	f.run("runs = []")
	_, forged := signedRequest("another key", "execute_request", fields{"code": "runs.append('forged')"})
	_, genuine := signedRequest(kernelKey, "execute_request", fields{"code": "runs.append(1)"})
	_, unsigned := signedRequest(kernelKey, "execute_request", fields{"code": "runs.append('unsigned')"})
	unsigned.Frames[1] = nil
	for _, message := range []zmq4.Msg{forged, genuine, genuine, unsigned, zmq4.NewMsgString("<IDS|MSG>")} {
		_ = f.shell.Send(message)
	}
	wantInOrder(t, f.run("runs"), `"[1]"`)
	f.kernel.says("(?s)signature is wrong.*repeats.*signature is wrong.*too few parts")
}

func TestKernelRefusesBadConnectionFiles(t *testing.T) {
	const start = `{"transport": "tcp", "signature_scheme": "hmac-sha256", `
	for text, want := range map[string]string{
		"{":                                      "unexpected end",
		start + `"key": "k"}`:                    "ip is missing",
		start + `"ip": "127.0.0.1"}`:             "key is empty",
		start + `"ip": "127.0.0.1", "key": "k"}`: "a port is 0",
	} {
		folder := t.TempDir()
		saveFile(t, folder, "c.json", text)
		launch(t, folder, "theseus", "kernel", "run", "c.json").ends(1, "c.json: "+want)
	}
}

func TestKernelInstall(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("JUPYTER_DATA_DIR", filepath.Join(folder, "data"))
	launch(t, folder, "theseus", "kernel", "install", "--timeout", "90").ends(0)
	wantInOrder(t, contentsOf(folder, "data/kernels/theseus/kernel.json"), `"run"`, "--timeout=1m30s", "{connection_file}")
	launch(t, folder, "theseus", "kernel", "install", "--prefix", "env").ends(0)
	wantInOrder(t, contentsOf(folder, "env/share/jupyter/kernels/theseus/kernel.json"), "{connection_file}")
	launch(t, folder, "theseus", "kernel", "install", "--prefix", "env", "--user").ends(2)
}

func TestKernelUnderJupyterRunsTheTutorial(t *testing.T) {
	if testing.Short() {
		t.Skip("runs Jupyter")
	}
	const python = "/usr/bin/python3"
	if exec.Command(python, "-c", "import jupyter_client, nbclient").Run() != nil {
		t.Skip("no Python with jupyter-client and nbclient")
	}
	folder := t.TempDir()
	for _, variable := range []string{"JUPYTER_DATA_DIR", "JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR"} {
		t.Setenv(variable, folder)
	}
	saveFile(t, folder, "tutorial.ipynb", contentsOf(repository, "docs/tutorial.ipynb"))
	saveFile(t, folder, "client.py", contentsOf("testdata", "kernel_client.py"))
	launch(t, folder, "theseus", "kernel", "install").ends(0)
	wantInOrder(t, launch(t, folder, python, "client.py", "tutorial.ipynb").ends(0),
		"image/png", "interrupted: KeyboardInterrupt", "kept: ok", "restarted: error")
}
