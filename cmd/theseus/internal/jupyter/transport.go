package jupyter

import (
	"bytes"
	"context"
	"errors"
	"net"
	"sync"
	"time"

	"github.com/go-zeromq/zmq4"
	"github.com/go-zeromq/zmq4/transport"
)

// zmq4 writes to a socket's peers in turn, so one that is suspended would hold up the rest.
// These transports give each peer a queue of its own.
const (
	queuedTCP = "queued-tcp"
	queuedIPC = "queued-ipc"
)

const (
	// A peer is cut off once it has read nothing for longestStall while more than mostUnread
	// bytes wait for it. ZeroMQ connects it again when it wakes.
	mostUnread   = 32 << 20
	longestStall = 10 * time.Second
	// pieceBytes is small enough that a slow peer is seen to make progress.
	pieceBytes = 64 << 10
)

func init() {
	err := errors.Join(
		zmq4.RegisterTransport(queuedTCP, queuedTransport{transport.New("tcp")}),
		zmq4.RegisterTransport(queuedIPC, queuedTransport{transport.New("unix")}))
	if err != nil {
		panic(err)
	}
}

type queuedTransport struct{ transport.Transport }

func (t queuedTransport) Listen(ctx context.Context, address string) (net.Listener, error) {
	listener, err := t.Transport.Listen(ctx, address)
	if err != nil {
		return nil, err
	}
	return queuedListener{listener}, nil
}

type queuedListener struct{ net.Listener }

func (l queuedListener) Accept() (net.Conn, error) {
	conn, err := l.Listener.Accept()
	if err != nil {
		return nil, err
	}
	return &queuedConn{Conn: conn}, nil
}

// A queuedConn is a connection whose Write never waits for the peer.
type queuedConn struct {
	net.Conn

	mu       sync.Mutex
	unsent   bytes.Buffer
	sending  bool      // a goroutine is emptying unsent
	progress time.Time // when it started, or last sent a piece
	err      error
}

func (c *queuedConn) Write(data []byte) (int, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.unsent.Len() > mostUnread && time.Since(c.progress) > longestStall {
		c.fail(net.ErrClosed)
	}
	if c.err != nil {
		return 0, c.err
	}
	if !c.sending {
		c.sending, c.progress = true, time.Now()
		go c.send()
	}
	return c.unsent.Write(data)
}

func (c *queuedConn) send() {
	c.mu.Lock()
	defer c.mu.Unlock()
	for c.unsent.Len() > 0 {
		piece := bytes.Clone(c.unsent.Next(pieceBytes))
		c.mu.Unlock()
		_, err := c.Conn.Write(piece)
		c.mu.Lock()
		c.progress = time.Now()
		if err != nil {
			c.fail(err)
		}
	}
	c.sending, c.unsent = false, bytes.Buffer{}
}

func (c *queuedConn) fail(err error) {
	c.err, c.unsent = err, bytes.Buffer{}
	_ = c.Close() // this also ends a send that waits
}
