package generate

import (
	"slices"

	"github.com/theseus-bench/theseus/builtins/bind"
	"github.com/theseus-bench/theseus/core/generate/contacts"
	"github.com/theseus-bench/theseus/lang"
	"go.starlark.net/starlark"
)

func init() {
	defaults := contacts.Defaults()
	bind.Registry.Add(lang.Builtin{
		Name: "generate.contacts", Source: bind.Ours,
		Doc: "Draws a Graph of contacts from any Communities. An edge's weight is its number of contacts at that step. " +
			"Bursts, ties and meetings make contacts depend on each other, and leave degree and inside their meaning.",
		Example: `truth = Communities([{"a": range(20), "b": range(20, 40)}] * 5 + [{"a": range(40)}] * 5)` + "\n" +
			"print(generate.contacts(truth, bursts=0.5, activity=[1, 0.2] * 5, seed=1))",
		Params: slices.Concat([]lang.Param{
			{Name: "truth", Type: bind.CommunitiesType, Doc: "Who is present at each step, and in which communities."},
			{Name: "degree", Type: lang.NumberFrom(0), Default: int(defaults.Degree), Doc: "The mean number of contacts of a node at a step."},
			{
				Name: "inside", Type: lang.Share, Default: defaults.Inside,
				Doc: "The share of a node's contacts that are aimed at its communities. The others are aimed at anyone.",
			},
		}, bind.KeywordOnly(
			lang.Param{Name: "bursts", Type: lang.NumberIn(0, 0.99), Default: 0, Doc: "The share of the contacts that repeat an earlier one."},
			lang.Param{Name: "ties", Type: lang.Share, Default: 0, Doc: "The share of the contacts outside meetings that go to a lasting partner."},
			lang.Param{Name: "meetings", Type: lang.Share, Default: 0, Doc: "The share of the contacts that happen in meetings, which link all their members."},
			lang.Param{
				Name: "activity", Type: lang.ListOf[float64]("a list of numbers from 0", lang.NumberFrom(0)), Default: lang.None,
				Doc: "A factor on the degree for each step, such as a daily rhythm.",
			},
			lang.Param{Name: "uneven", Type: lang.NumberIn(0, 3), Default: 0, Doc: "The standard deviation of the logarithm of the nodes' rates of contact."},
			lang.Param{Name: "burst_delay", Type: lang.NumberFrom(0), Default: defaults.BurstDelay, Doc: "The mean time before a repeat, in steps."},
			lang.Param{
				Name: "partners", Type: lang.IntIn(1, 100), Default: defaults.Partners,
				Doc: "A node's number of lasting partners in each of its communities. It has as many again among everyone.",
			},
			lang.Param{Name: "max_meeting", Type: lang.IntIn(2, 1000), Default: defaults.MaxMeeting, Doc: "The size of the largest meeting."},
			lang.SeedParam,
		)),
		Run: func(c *lang.Call) (starlark.Value, error) {
			o := contacts.Options{
				Degree: c.Float("degree"), Inside: c.Float("inside"), Uneven: c.Float("uneven"), Seed: c.Seed(),
				Bursts: c.Float("bursts"), BurstDelay: c.Float("burst_delay"),
				Ties: c.Float("ties"), Partners: c.Int("partners"),
				Meetings: c.Float("meetings"), MaxMeeting: c.Int("max_meeting"),
			}
			if c.Has("activity") {
				o.Activity = append([]float64{}, lang.Arg[[]float64](c, "activity")...) // not nil, even if empty
			}
			return bind.GraphResult(contacts.Generate(c.Context(), bind.CommunitiesArg(c, "truth"), o))
		},
	})
}
