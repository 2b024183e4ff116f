package jupyter

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"
)

const (
	protocolVersion = "5.3"
	// delimiter separates the frames that route a message from its signature.
	delimiter = "<IDS|MSG>"
	// signedFrames counts the header, the parent's header, the metadata and the content.
	signedFrames = 4
)

type object = map[string]any

// A request is a message from a front end whose signature has been checked.
type request struct {
	route   [][]byte
	header  json.RawMessage
	kind    string
	content requestContent
}

// requestContent has the fields of every kind of request that the kernel answers.
type requestContent struct {
	Code            string            `json:"code"`
	Cursor          int               `json:"cursor_pos"`
	Silent          bool              `json:"silent"`
	StoreHistory    bool              `json:"store_history"`
	StopOnError     bool              `json:"stop_on_error"`
	UserExpressions map[string]string `json:"user_expressions"`
	Restart         bool              `json:"restart"`
	CommID          string            `json:"comm_id"`
}

// A codec signs messages and checks them. It is safe for concurrent use.
type codec struct {
	key     []byte
	session string
	seen    sync.Map // the signatures accepted so far, on any socket
}

func (c *codec) sign(frames [][]byte) []byte {
	mac := hmac.New(sha256.New, c.key)
	for _, frame := range frames {
		mac.Write(frame)
	}
	return hex.AppendEncode(nil, mac.Sum(nil))
}

// decode parses nothing until the signature has proved right and new.
func (c *codec) decode(frames [][]byte) (*request, error) {
	at := slices.IndexFunc(frames, func(frame []byte) bool { return string(frame) == delimiter })
	if at < 0 || len(frames) < at+2+signedFrames {
		return nil, errors.New("it has too few parts")
	}
	signature, signed := frames[at+1], frames[at+2:at+2+signedFrames]
	if !hmac.Equal(signature, c.sign(signed)) {
		return nil, errors.New("its signature is wrong")
	}
	_, replayed := c.seen.LoadOrStore(string(signature), true)
	if replayed {
		return nil, errors.New("it repeats an earlier message")
	}

	var header struct {
		Kind string `json:"msg_type"`
	}
	content := requestContent{StoreHistory: true, StopOnError: true}
	err := errors.Join(json.Unmarshal(signed[0], &header), json.Unmarshal(signed[3], &content))
	if err != nil {
		return nil, fmt.Errorf("it is malformed: %w", err)
	}
	return &request{route: frames[:at], header: signed[0], kind: header.Kind, content: content}, nil
}

func (c *codec) encode(route [][]byte, parent json.RawMessage, kind string, content object) ([][]byte, error) {
	header := object{
		"msg_id": rand.Text(), "msg_type": kind, "session": c.session, "username": "kernel",
		"date": time.Now().UTC().Format("2006-01-02T15:04:05.000000Z"), "version": protocolVersion,
	}
	var signed [][]byte
	for _, part := range []any{header, parent, object{}, content} {
		frame, err := json.Marshal(part)
		if err != nil {
			return nil, err
		}
		signed = append(signed, frame)
	}
	return slices.Concat(route, [][]byte{[]byte(delimiter), c.sign(signed)}, signed), nil
}
