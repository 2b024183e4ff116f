// Package reading holds what a reader has to say about a file: an Account of how it
// understood it, or a Question if the file could mean several things.
package reading

// An Account says how a file became rows, or how rows became steps.
type Account struct {
	// Line tells all of it in one line, as Options.Note receives it.
	Line    string
	Dropped []Dropped
	Doubts  []Doubt
}

// Dropped counts the things of one kind that were left out.
type Dropped struct {
	Count int
	What  string // agrees with Count in number: "self-loop" or "self-loops"
}

// A Doubt is a sign that the file was not read as its author meant.
type Doubt struct {
	// Text is a clause, such as `"NA" is read as a name like any other`.
	Text string
	// Remedy says what to do if the doubt is founded, such as `if it names nobody,
	// pass missing=["NA"]`. It may be empty.
	Remedy string
}

func (d Doubt) String() string {
	if d.Remedy == "" {
		return d.Text
	}
	return d.Text + "; " + d.Remedy
}
