package shopio_test

import (
	"encoding/csv"
	"slices"
	"strings"
	"testing"

	"example.com/f2rp/shopio"
)

var withColumns = shopio.ReadOptions{Constraints: true}

// following returns a table with a job for each id, and a last one with a list under after.
func following(list string, ids ...string) string {
	var text strings.Builder
	rows := [][]string{{"id", "p", "q", "space", "Predecessors"}}
	for _, id := range ids {
		rows = append(rows, []string{id, "1", "1", "1", ""})
	}
	_ = csv.NewWriter(&text).WriteAll(append(rows, []string{"Last", "1", "1", "1", list}))
	return text.String()
}

// bookFollowing is a workbook whose fourth job has a value under after, in the cell E5.
func bookFollowing(t *testing.T, value float64, edits ...edit) string {
	t.Helper()
	rows := grid{{"id", "p", "q", "space", "after"}, {1, 1, 1, 1}, {2, 1, 1, 1}, {2.5, 1, 1, 1}, {9, 1, 1, 1, value}}
	return book(t, rows, edits...)
}

func TestACellListsTheJobsThatComeFirst(t *testing.T) {
	for i, c := range []struct {
		table string
		want  []int
	}{
		{following("Elm Court, Ash;\nYew;", "Ash", "Elm Court", "Yew"), []int{1, 0, 2}},
		{following("1,2", "1", "2"), []int{0, 1}},
		{following("2.0", "1", "2"), []int{1}},
		{following("7", "1", "007"), []int{1}},
		{following("Smith, J", "Ash", "Smith, J"), []int{1}},
		{following("Smith, J; Ash", "Ash", "Smith, J"), []int{1, 0}},
		{following(`Ash, "a;b", 6" pipe`, "Ash", "a;b", `6" pipe`), []int{0, 1, 2}},
		{following(`"1","2"`, "1", "2", "1,2"), []int{0, 1}},
		{following(`"1,2"`, "1", "2", "1,2"), []int{2}},
		{following("-", "Ash"), nil},
		{following("-", "'-"), []int{0}},
		{`[{"id":1,"p":1,"q":1,"space":1,"after":[]}, {"id":"a,b","p":1,"q":1,"space":1},
		  {"id":3,"p":1,"q":1,"space":1,"after":["a,b", 1]}]`, []int{1, 0}},
		{bookFollowing(t, 2), []int{1}},
		{bookFollowing(t, 2.5), []int{2}},
	} {
		config, err := read("in", c.table, withColumns)
		if in := config.Instance; err != nil || !slices.Equal(in.Constraints.Of(len(in.Jobs)-1).After, c.want) {
			t.Errorf("table %d: got %+v, %v", i, in.Constraints, err)
		}
	}
}

func TestADoubtfulListGetsAMessage(t *testing.T) {
	const madeNumber = `in:5: after names "1.2", which is no job; if a spreadsheet made a number`
	for _, c := range [][2]string{
		{following("1,2", "1", "2", "1,2"), `in:5: after has "1,2", which could be one job or several`},
		{following("Ash Elm", "Ash", "Elm"), "put commas or semicolons between the ids"},
		{following("Ash, Smith, J", "Ash", "Smith, J"), `if it is part of "Smith, J", put that id in double quotes`},
		{following("7", "07", "007"), `in:4: after names "7", which is no job`},
		{"p,q,space,after\n1,1,1,\n1,2,1,1\n", "in:3: after names \"1\", which is no job; the table has no column of ids"},
		{following("Last", "Ash"), "in:3: after runs in a circle"},
		{bookFollowing(t, 1.2), madeNumber},
		{bookFollowing(t, 1.2, shownAs("E5", "E5", "0")), madeNumber},
		{bookFollowing(t, 1002, shownAs("E5", "E5", "#,##0")), `after names "1,002", which is no job; if a spreadsheet`},
	} {
		_, err := read("in", c[0], withColumns)
		wantError(t, err, c[1])
	}
}

func TestThePlannersHeadersAreConstraintsOnlyWhenAsked(t *testing.T) {
	for _, header := range []string{
		"release,deadline,m1_start,m2_start,after",
		"Release date,Due Date,M1 Start,Start on M2,Depends on",
		"Earliest start (days),Finish by,Actual M1 start,Machine 2 start,Predecessor IDs",
		"Not before,Latest finish,Fixed start M1,M2 started,Comes after",
	} {
		table := "id,p,q,alpha,beta," + header + "\nA,1,1,1,1,,,,,\nB,1,1,1,1,2,9,3,4,A\n"
		plain, err := read("in.csv", table, shopio.ReadOptions{})
		note := `"` + strings.ReplaceAll(header, ",", `", "`) + `"; to keep to them, add --constraints`
		if err != nil || plain.Instance.Constrained() || !strings.HasSuffix(plain.Notes[1], note) {
			t.Errorf("%s: got %+v, %v", header, plain, err)
		}
		for _, options := range []shopio.ReadOptions{withColumns, {Columns: map[string]string{"deadline": "#7"}}} {
			config, err := read("in.csv", table, options)
			if err != nil || config.Notes != nil {
				t.Fatalf("%s: got %q, %v", header, config.Notes, err)
			}
			job := config.Instance.Constraints.Of(1)
			if got := []int64{job.Release, *job.Deadline, *job.M1Start, *job.M2Start}; !slices.Equal(got, []int64{2, 9, 3, 4}) {
				t.Errorf("%s: got %v", header, got)
			}
		}
	}
}
