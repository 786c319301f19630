package campaign

import (
	"os"
	"slices"
	"strings"
	"testing"
)

func TestACampaignSaysHowItReadEachTable(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, content := range map[string]string{
		"campaign.toml": "instances = ['a.toml', 'b.toml']\nknown = 'known.csv'\nsolver = [{name = 'n', engine = 'native'}]",
		"a.toml":        "initial_resource = 1\njobs_file = 'a.csv'",
		"a.csv":         "id,M1,M2,M3,alpha,beta\nA,1,2,3,1,1",
		"b.toml":        "initial_resource = 1\njobs = [{p = 1, q = 1, alpha = 1, beta = 1}]",
		"known.csv":     "case,best\na,3\nb,2",
	} {
		if err := os.WriteFile(name, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	c, err := Read("campaign.toml", "campaign")
	if err != nil {
		t.Fatal(err)
	}
	want := []string{`beta = "beta"; columns not used: "M3"`, `known.csv: read the table as instance = "case", makespan = "best"`}
	if !slices.EqualFunc(c.Tables, want, strings.HasSuffix) {
		t.Errorf("got %q, want %q", c.Tables, want)
	}
}
