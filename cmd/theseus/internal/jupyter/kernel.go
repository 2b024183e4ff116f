package jupyter

import (
	"context"
	"crypto/rand"
	"errors"
	"log"
	"strings"
	"sync"
	"time"

	"github.com/go-zeromq/zmq4"
)

// A Session is the language behind a kernel. Its methods are called one at a time.
// Cursors count Unicode code points, and lie within the code.
type Session interface {
	// Execute runs a cell, and returns its value by media type, or nil if there is none to show.
	Execute(ctx context.Context, name, code string) (data, metadata map[string]any, err error)
	// Complete returns the texts that may replace the code from start to end.
	Complete(code string, cursor int) (matches []string, start, end int)
	// Inspect describes the name at the cursor, or returns "".
	Inspect(code string, cursor int) string
	// Unfinished reports whether a console should ask for another line, and how to indent it.
	Unfinished(code string) (unfinished bool, indent string)
}

// ErrInterrupted is the cause with which an interrupt ends the context of a cell.
var ErrInterrupted = errors.New("interrupted")

const (
	// mostQueued is the number of requests that wait in the kernel; further ones wait in the network.
	mostQueued = 4096
	// linger lets the last broadcasts leave before the sockets close, since zmq4 cannot flush.
	linger = 50 * time.Millisecond
)

// A Kernel serves one Session to any number of front ends.
type Kernel struct {
	// Output takes what cells print and display.
	Output *Output

	connection Connection
	version    string
	log        *log.Logger
	codec      codec
	session    Session
	shell      zmq4.Socket
	iopub      zmq4.Socket
	shutDown   context.CancelFunc
	queue      chan *request // the shell's requests
	executions int

	mu       sync.Mutex
	stopCell context.CancelCauseFunc // of the latest cell; nil before the first
}

// NewKernel returns a kernel that is not yet listening. It logs the messages that it drops.
func NewKernel(connection Connection, version string, logger *log.Logger) *Kernel {
	k := &Kernel{connection: connection, version: version, log: logger, queue: make(chan *request, mostQueued)}
	k.codec.key, k.codec.session = []byte(connection.Key), rand.Text()
	k.Output = &Output{publish: k.publish}
	return k
}

// Serve answers requests until a front end asks for a shutdown, or ctx ends.
func (k *Kernel) Serve(ctx context.Context, session Session) error {
	ctx, k.shutDown = context.WithCancel(ctx)
	defer k.shutDown()
	k.session = session

	// The sockets outlive ctx, so that the cell which a shutdown stops can still reply.
	open, closeSockets := context.WithCancel(context.Background())
	defer closeSockets()
	options := []zmq4.Option{zmq4.WithLogger(k.log)}
	k.shell, k.iopub = zmq4.NewRouter(open, options...), zmq4.NewPub(open, options...)
	control := zmq4.NewRouter(open, options...)
	stdin := zmq4.NewRouter(open, options...)
	heartbeat := zmq4.NewRouter(open, options...)
	c := k.connection
	ports := []int{c.IOPubPort, c.ShellPort, c.ControlPort, c.StdinPort, c.HeartbeatPort}
	for i, socket := range []zmq4.Socket{k.iopub, k.shell, control, stdin, heartbeat} {
		err := socket.Listen(c.endpoint(ports[i]))
		if err != nil {
			return err
		}
		defer func() { _ = socket.Close() }()
	}

	go echo(heartbeat)
	go k.receive(stdin, func(*request) {}) // No builtin asks for input.
	go k.receive(control, func(r *request) { k.handle(control, r, k.answerControl) })
	go k.receive(k.shell, func(r *request) { k.queue <- r })
	for ctx.Err() == nil {
		select {
		case <-ctx.Done():
		case r := <-k.queue:
			k.serveShell(ctx, r)
		}
	}
	time.Sleep(linger)
	return nil
}

// Interrupt stops the cell that is running, if there is one.
func (k *Kernel) Interrupt() {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.stopCell != nil {
		k.stopCell(ErrInterrupted)
	}
}

func echo(socket zmq4.Socket) {
	for {
		ping, err := socket.Recv()
		if err != nil {
			return
		}
		_ = socket.Send(ping) // A front end that has left needs no answer.
	}
}

// receive passes on the authentic messages of a socket until it closes.
func (k *Kernel) receive(socket zmq4.Socket, accept func(*request)) {
	for {
		message, err := socket.Recv()
		if err != nil {
			return
		}
		r, err := k.codec.decode(message.Frames)
		if err != nil {
			k.log.Printf("dropped a message: %v", err)
			continue
		}
		accept(r)
	}
}

// handle sends the answer to a request, unless that is nil, between the statuses busy and idle.
func (k *Kernel) handle(socket zmq4.Socket, r *request, answer func(*request) object) {
	k.publish(r, "status", object{"execution_state": "busy"})
	reply := answer(r)
	if reply != nil {
		k.send(socket, r.route, r, strings.TrimSuffix(r.kind, "_request")+"_reply", reply)
	}
	k.publish(r, "status", object{"execution_state": "idle"})
	if r.kind == "shutdown_request" {
		k.shutDown()
	}
}

func (k *Kernel) publish(parent *request, kind string, content object) {
	k.send(k.iopub, [][]byte{[]byte(kind)}, parent, kind, content)
}

func (k *Kernel) send(socket zmq4.Socket, route [][]byte, parent *request, kind string, content object) {
	frames, err := k.codec.encode(route, parent.header, kind, content)
	if err == nil {
		err = socket.Send(zmq4.NewMsgFrom(frames...))
	}
	if err != nil {
		k.log.Printf("could not send %s: %v", kind, err)
	}
}
