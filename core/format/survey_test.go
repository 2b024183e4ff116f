package format

import "testing"

func TestColumnsOfChoicesAreAskedAbout(t *testing.T) {
	const survey = "respondent,wave,friend1,friend2\na,1,b,c\nb,2,c,\n"
	const remedy = `columns={"source": "\w+", "target": \["friend1", "friend2"`
	checkReadings(t, false, []readingCase{
		{name: "survey", text: survey, fails: remedy},
		{name: "remedy", text: survey, want: "a-b|b-c",
			o: Options{ColumnNames: map[string]string{"source": "respondent", "target": "friend1"}}},
		{name: "ego", text: "ego,friend1,friend2\nann,bob,cy\nbob,cy,ann\n", fails: remedy},
		{name: "any name", text: "pupil,wave,friend1,friend2,friend3\nann,1,bob,cy,di\nbob,1,cy,ann,\n", fails: remedy},
		{name: "numbers", text: "id,wave,friend1,friend2\n1,1,2,3\n2,1,3,1\n3,1,1,2\n", fails: remedy},
		{name: "winner", text: "winner,round,player1,player2\nann,1,ann,bob\ncy,2,bob,cy\n", want: "ann-bob|bob-cy"},
		{name: "pairs", text: "wave,friend1,friend2\n1,ann,bob\n2,bob,cy\n", want: "ann-bob|bob-cy"},
	})
}

func TestSerialDates(t *testing.T) {
	const rows = "\na,b,45719.375\nb,c,45720.5\n"
	const dates = "2025-03-03T09:00:00Z to 2025-03-04T12:00:00Z"
	checkReadings(t, false, []readingCase{
		{name: "date", text: "from,to,date" + rows, o: Options{Window: "day"}, want: "a-b|b-c", says: dates},
		{name: "time", text: "from,to,time" + rows, want: "a-b|b-c", says: `pass time_unit="excel"`},
		{name: "excel", text: "from,to,time" + rows, o: Options{TimeUnit: "excel"}, want: "a-b|b-c", says: dates},
		{name: "seconds", text: "from,to,date" + rows, o: Options{TimeUnit: "s", Window: "1d"}, want: "a-b b-c"},
		{name: "own unit", text: "from,to,date" + rows, o: Options{Window: "7"}, want: "a-b b-c"},
		{name: "sensor", text: "from,to,time\na,b,45720\nb,c,45740\n", o: Options{Window: "1h"}, want: "a-b b-c"},
		{name: "no date", text: "from,to,time\na,b,3\n", o: Options{TimeUnit: "excel"}, fails: "not a spreadsheet's date"},
	})
}

func TestTheOnlyColumnOfDatesIsTheTime(t *testing.T) {
	const rows = "\na,b,2025-03-03\nb,c,2025-03-04\n"
	checkReadings(t, false, []readingCase{
		{name: "sent", text: "From,To,Sent" + rows, want: "a-b|b-c", says: `time="Sent"`},
		{name: "birthday", text: "From,To,Birthday" + rows, fails: "what is the column"},
		{name: "two", text: "From,To,Sent,Read\na,b,2025-03-03,2025-03-04\n", fails: "what are the columns"},
	})
}
