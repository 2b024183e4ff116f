package words

import (
	"fmt"

	"github.com/theseus-bench/theseus/eval/describe/internal/windows"
)

// Why gives the reason for a window's rank.
func Why(w windows.Window) string {
	why := map[windows.Reason]string{
		windows.FollowsActivity: "follows who is active, in a readable number of steps",
		windows.SteadyActivity:  "a readable number of steps; who is active hardly varies",
		windows.TooManySteps:    "too many steps to read",
		windows.TooFewSteps:     "too few steps to show much change",
		windows.TooFewEdges:     "a step holds very few edges",
		windows.NoRows:          "there are no rows",
		windows.OneTime:         "there is only one time",
		windows.FewTimes:        fmt.Sprintf("there are only %d times", w.Steps),
		windows.WellFilled:      "its steps are well filled",
	}[w.Reason]
	if w.Window == "" {
		return "as the file has it: " + why
	}
	return why
}
