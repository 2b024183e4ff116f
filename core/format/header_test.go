package format

import (
	"fmt"
	"strings"
	"testing"
)

func TestAHeaderOverNothingButWordsIsNoEdge(t *testing.T) {
	rows := func(count int, pattern string) (text string) {
		for i := range count {
			text += fmt.Sprintf(pattern, [...]string{"5min", "30min"}[i%2], 'a'+i%3, 'd'+i%4)
		}
		return text
	}
	for text, isHeader := range map[string]bool{
		"stage,protein_a,protein_b\n" + rows(4, "%s,P%c,P%c\n"):    true,
		"chaser,chased,bout\n" + rows(24, "P%[2]c,P%[3]c,%[1]s\n"): true,
		"1min,team_a,team_b\n" + rows(4, "%s,teams_%c,team_%c\n"):  false,
		"Px,Py,5min\n" + rows(24, "P%[2]c,P%[3]c,%[1]s\n"):         false,
	} {
		var note string
		got, err := showFile(t, save(t, "f.csv", files{"f.csv": text}), Options{Note: func(line string) { note = line }}, false)
		if err != nil || strings.Contains(note, "no header") == isHeader {
			t.Errorf("%.30q: got %s, the note %s and the error %v", text, got, note, err)
		}
	}
}

func TestLostLeadingZerosAreNamed(t *testing.T) {
	o := Options{NodeFile: save(t, "n.csv", files{"n.csv": "row,code,team\n3,1,A\n4,2,B\n5,3,A\n"})}
	_, err := showFile(t, save(t, "f.csv", files{"f.csv": "source,target\n001,002\n002,003\n"}), o, false)
	if want := `the column "code" has "1" where the graph has "001"`; !strings.Contains(fmt.Sprint(err), want) {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestPositionsFromATrackerAreNoEnds(t *testing.T) {
	for _, axes := range []string{"px,py", "pos_x,pos_y", "Centroid X,Centroid Y"} {
		text := "frame,fish," + axes + "\n"
		for i := range 40 {
			text += fmt.Sprintf("%d,%d,%d,%d\n", i/8, i%8, i*37%640, i*91%480)
		}
		got, err := showFile(t, save(t, "f.csv", files{"f.csv": text}), Options{}, false)
		if !strings.Contains(fmt.Sprint(err), "these are positions") {
			t.Errorf("%s: got %.40s and the error %v", axes, got, err)
		}
	}
}
