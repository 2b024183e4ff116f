package jupyter

import (
	"bytes"
	"io"
	"net"
	"testing"
	"testing/synctest"
	"time"
)

func TestOnlyAPeerThatIsStalledAndFarBehindIsCutOff(t *testing.T) {
	for name, test := range map[string]struct {
		bytes       int
		reads, kept bool
	}{
		"stalled":             {mostUnread / 2, false, true},
		"far behind":          {mostUnread + 9*pieceBytes, true, true},
		"stalled, far behind": {mostUnread + 9*pieceBytes, false, false},
	} {
		synctest.Test(t, func(t *testing.T) {
			ours, peer := net.Pipe()
			conn, sent := &queuedConn{Conn: ours}, bytes.Repeat([]byte("abc"), test.bytes/3)
			_, _ = conn.Write(sent)
			var got bytes.Buffer
			for range 3 {
				time.Sleep(longestStall / 2)
				if test.reads {
					_, _ = io.CopyN(&got, peer, pieceBytes)
				}
			}
			if _, err := conn.Write([]byte("end")); (err == nil) != test.kept {
				t.Errorf("%s: the next write gives %v", name, err)
			}
			_, _ = io.CopyN(&got, peer, int64(len(sent)+3-got.Len()))
			if whole := bytes.Equal(got.Bytes(), append(sent, "end"...)); whole != test.kept {
				t.Errorf("%s: the peer got %d bytes of %d", name, got.Len(), len(sent)+3)
			}
		})
	}
}
