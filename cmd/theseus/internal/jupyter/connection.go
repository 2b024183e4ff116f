// Package jupyter is the kernel's side of Jupyter's messaging protocol, version 5.3
// (https://jupyter-client.readthedocs.io/en/stable/messaging.html). It knows no
// language: a Session runs the cells.
package jupyter

import (
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"os"
	"strconv"
)

// A Connection is the file in which Jupyter tells a kernel where to listen and how to sign.
type Connection struct {
	Transport       string `json:"transport"`
	IP              string `json:"ip"`
	ShellPort       int    `json:"shell_port"`
	ControlPort     int    `json:"control_port"`
	IOPubPort       int    `json:"iopub_port"`
	StdinPort       int    `json:"stdin_port"`
	HeartbeatPort   int    `json:"hb_port"`
	SignatureScheme string `json:"signature_scheme"`
	Key             string `json:"key"`
}

// ReadConnection reads and checks a connection file.
func ReadConnection(path string) (Connection, error) {
	var c Connection
	text, err := os.ReadFile(path)
	if err != nil {
		return c, err
	}
	err = json.Unmarshal(text, &c)
	if err == nil {
		err = c.check()
	}
	if err != nil {
		return c, fmt.Errorf("connection file %s: %w", path, err)
	}
	return c, nil
}

func (c Connection) check() error {
	switch {
	case c.Transport != "tcp" && c.Transport != "ipc":
		return fmt.Errorf("transport is %q, want tcp or ipc", c.Transport)
	case c.IP == "":
		// The system would take an empty address to mean every interface.
		return errors.New("ip is missing")
	case c.SignatureScheme != "hmac-sha256":
		return fmt.Errorf("signature_scheme is %q, want hmac-sha256", c.SignatureScheme)
	case c.Key == "":
		return errors.New("key is empty, which would let anyone who reaches the ports run programs")
	}
	const highestPort = 65535
	for _, port := range []int{c.ShellPort, c.ControlPort, c.IOPubPort, c.StdinPort, c.HeartbeatPort} {
		if port < 1 || port > highestPort {
			return fmt.Errorf("a port is %d, want each of the five from 1 to %d", port, highestPort)
		}
	}
	return nil
}

func (c Connection) endpoint(port int) string {
	if c.Transport == "ipc" {
		return fmt.Sprintf("%s://%s-%d", queuedIPC, c.IP, port)
	}
	return queuedTCP + "://" + net.JoinHostPort(c.IP, strconv.Itoa(port))
}
