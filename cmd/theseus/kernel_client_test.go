package main

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"net"
	"strings"
	"testing"
	"time"

	"github.com/go-zeromq/zmq4"
)

type fields = map[string]any

const kernelKey = "a test's key"

// A frontEnd is a small Jupyter client of a kernel that the test has started.
type frontEnd struct {
	t              *testing.T
	kernel         *process
	shell, control zmq4.Socket
	heartbeat      zmq4.Socket
	replies, iopub chan kernelMessage
	iopubAddress   string
}

type kernelMessage struct {
	kind, parent string
	content      fields
}

func asJSON(value any) string {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(value)
	return text.String()
}

// startKernel takes the words of a command that is to start the kernel, if any.
func startKernel(t *testing.T, starter ...string) *frontEnd {
	connection := fields{"transport": "tcp", "ip": "127.0.0.1", "signature_scheme": "hmac-sha256", "key": kernelKey}
	var reserved []net.Listener
	for _, name := range []string{"shell", "control", "iopub", "stdin", "hb"} {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			t.Skipf("cannot listen on 127.0.0.1: %v", err)
		}
		reserved = append(reserved, listener)
		connection[name+"_port"] = listener.Addr().(*net.TCPAddr).Port
	}
	for _, listener := range reserved {
		_ = listener.Close()
	}
	folder := t.TempDir()
	saveFile(t, folder, "connection.json", asJSON(connection))
	f := &frontEnd{t: t, replies: make(chan kernelMessage, 1000), iopub: make(chan kernelMessage, 1000)}
	f.kernel = launch(t, folder, append(starter, "theseus", "kernel", "run", "connection.json")...)
	f.iopubAddress = fmt.Sprint("127.0.0.1:", connection["iopub_port"])

	patient := []zmq4.Option{zmq4.WithDialerRetry(20 * time.Millisecond), zmq4.WithDialerMaxRetries(1000)}
	dial := func(socket zmq4.Socket, name string) zmq4.Socket {
		if err := socket.Dial(fmt.Sprint("tcp://127.0.0.1:", connection[name+"_port"])); err != nil {
			t.Fatalf("%v\n%s", err, &f.kernel.stderr)
		}
		t.Cleanup(func() { _ = socket.Close() })
		return socket
	}
	f.shell = dial(zmq4.NewDealer(t.Context(), patient...), "shell")
	f.control = dial(zmq4.NewDealer(t.Context(), patient...), "control")
	f.heartbeat = dial(zmq4.NewReq(t.Context(), patient...), "hb")
	broadcasts := dial(zmq4.NewSub(t.Context(), patient...), "iopub")
	_ = broadcasts.SetOption(zmq4.OptionSubscribe, "")
	go collectMessages(f.shell, f.replies)
	go collectMessages(f.control, f.replies)
	go collectMessages(broadcasts, f.iopub)
	waitUntil(t, "the subscription has arrived", func() bool {
		f.ask("kernel_info_request", fields{})
		return len(f.iopub) > 0
	})
	return f
}

func collectMessages(socket zmq4.Socket, into chan<- kernelMessage) {
	for {
		message, err := socket.Recv()
		if err != nil || len(message.Frames) < 4 {
			return
		}
		parts := make([]fields, 4)
		for i, frame := range message.Frames[len(message.Frames)-4:] {
			_ = json.Unmarshal(frame, &parts[i])
		}
		into <- kernelMessage{fmt.Sprint(parts[0]["msg_type"]), fmt.Sprint(parts[1]["msg_id"]), parts[3]}
	}
}

func signedRequest(key, kind string, content fields) (id string, message zmq4.Msg) {
	id = rand.Text()
	parts := []string{asJSON(fields{"msg_id": id, "msg_type": kind}), "{}", "{}", asJSON(content)}
	mac := hmac.New(sha256.New, []byte(key))
	mac.Write([]byte(strings.Join(parts, "")))
	return id, zmq4.NewMsgFromString(append([]string{"<IDS|MSG>", hex.EncodeToString(mac.Sum(nil))}, parts...))
}

func (f *frontEnd) send(socket zmq4.Socket, kind string, content fields) string {
	id, message := signedRequest(kernelKey, kind, content)
	if err := socket.Send(message); err != nil {
		f.t.Fatal(err)
	}
	return id
}

// next skips the messages that answer other requests.
func (f *frontEnd) next(from chan kernelMessage, id string) kernelMessage {
	f.t.Helper()
	for timeout := time.After(longestWait); ; {
		select {
		case message := <-from:
			if message.parent == id {
				return message
			}
		case <-timeout:
			f.t.Fatalf("the kernel did not answer\n%s", &f.kernel.stderr)
		}
	}
}

func (f *frontEnd) ask(kind string, content fields) string {
	return asJSON(f.next(f.replies, f.send(f.shell, kind, content)).content)
}

// outputUntil returns the broadcasts for a request, a line each, up to the first that holds a text.
func (f *frontEnd) outputUntil(id, text string) (output string) {
	for !strings.Contains(output, text) {
		message := f.next(f.iopub, id)
		if message.kind != "execute_input" {
			output += message.kind + " " + asJSON(message.content)
		}
	}
	return output
}

func (f *frontEnd) start(code string) string {
	return f.send(f.shell, "execute_request", fields{"code": code})
}

func (f *frontEnd) run(code string) string { return f.outputUntil(f.start(code), `"idle"`) }
