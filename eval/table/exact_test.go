package table

import (
	"encoding/json"
	"math/rand/v2"
	"reflect"
	"testing"
)

func TestARowKeepsEveryByteInJSON(t *testing.T) {
	pieces := []string{"\xff", "\x80", "\xc3", "\xed\xb2\x80", "é", "😀", "\ufffd", `\`, `"`, "udc80", "\n", "\x00", "<"}
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		text := ""
		for range random.IntN(6) {
			text += pieces[random.IntN(len(pieces))]
		}
		want := Row{{"n", int64(1)}, {text, text}, {"list", []any{[]any{text}, 2.0, nil}}}
		data, err := json.Marshal(want)
		var got Row
		if err == nil {
			err = json.Unmarshal(data, &got)
		}
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Fatalf("%s: got %q and %v, want %q", data, got, err, want)
		}
	}
}

// Python's json.dumps gives this for a character whose second surrogate looks like a byte.
func TestASurrogatePairIsNotAStrayByte(t *testing.T) {
	var got ExactText
	if err := json.Unmarshal([]byte(`"\ud83d\udc80\udc80"`), &got); err != nil || got != "💀\x80" {
		t.Errorf("got %q and %v", got, err)
	}
}
