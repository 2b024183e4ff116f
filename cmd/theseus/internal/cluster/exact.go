package cluster

import (
	"encoding/json"

	"github.com/theseus-bench/theseus/eval/table"
)

// Paths, parameters and output need not be UTF-8, and encoding/json would alter
// them. These are the forms in which they travel between the command and its tasks.

func convertTexts[To, From ~string](texts []From) []To {
	converted := make([]To, len(texts))
	for i, text := range texts {
		converted[i] = To(text)
	}
	return converted
}

// plainPlan has the fields of a plan without its methods.
type plainPlan plan

// A storedPlan is a plan as JSON holds it. The fields beside Plan repeat its texts
// byte for byte, and replace them when it is read.
type storedPlan struct {
	Plan              plainPlan
	Name, Folder, Out table.ExactText
	Params            [][2]table.ExactText
	Tables            []table.ExactText
}

func (p plan) MarshalJSON() ([]byte, error) {
	stored := storedPlan{
		Plan: plainPlan(p), Tables: convertTexts[table.ExactText](p.Tables),
		Name: table.ExactText(p.Script.Name), Folder: table.ExactText(p.Script.Folder), Out: table.ExactText(p.Script.Out),
	}
	for name, value := range p.Script.Params {
		stored.Params = append(stored.Params, [2]table.ExactText{table.ExactText(name), table.ExactText(value)})
	}
	return json.Marshal(stored)
}

func (p *plan) UnmarshalJSON(data []byte) error {
	var stored storedPlan
	if err := json.Unmarshal(data, &stored); err != nil {
		return err
	}
	*p = plan(stored.Plan)
	p.Tables = convertTexts[string](stored.Tables)
	p.Script.Name, p.Script.Folder, p.Script.Out = string(stored.Name), string(stored.Folder), string(stored.Out)
	clear(p.Script.Params)
	for _, param := range stored.Params {
		p.Script.Params[string(param[0])] = string(param[1])
	}
	return nil
}

type storedFailure struct{ Message, Output table.ExactText }

// MarshalJSON keeps every byte of the message and the output.
func (f *Failure) MarshalJSON() ([]byte, error) {
	return json.Marshal(storedFailure{table.ExactText(f.Message), table.ExactText(f.Output)})
}

// UnmarshalJSON reads what MarshalJSON writes.
func (f *Failure) UnmarshalJSON(data []byte) error {
	var stored storedFailure
	err := json.Unmarshal(data, &stored)
	f.Message, f.Output = string(stored.Message), string(stored.Output)
	return err
}
