package summary

import "testing"

func TestATimeGetsThePrepositionThatFitsIt(t *testing.T) {
	for text, want := range map[string]string{
		"5":                "at time 5",
		"-0.5":             "at time -0.5",
		"2027-03-08":       "on 2027-03-08",
		"2027-03-08 09:30": "at 2027-03-08 09:30",
	} {
		if got := At(text); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
