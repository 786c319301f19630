package shop_test

import (
	"slices"
	"strings"
	"testing"

	"example.com/f2rp/shop"
)

func TestScaleFormatsExactly(t *testing.T) {
	for _, c := range []struct {
		scale shop.Scale
		value int64
		want  string
	}{{0, 120, "120"}, {2, 150, "1.5"}, {2, 100, "1"}, {3, 5, "0.005"}, {2, -5, "-0.05"}, {4, 0, "0"}, {18, shop.MaxTotal, "0.009007199254740992"}} {
		if got := c.scale.Format(c.value); got != c.want {
			t.Errorf("%d at scale %d: got %s, want %s", c.value, c.scale, got, c.want)
		}
	}
}

func TestValidateNamesWhatIsWrong(t *testing.T) {
	for want, in := range map[string]shop.Instance{
		"negative value":   {Jobs: []shop.Job{{Q: -1}}},
		`both called "J2"`: {Jobs: []shop.Job{{ID: "J2"}, {}}},
		"past 2^53":        {Jobs: []shop.Job{{P: shop.MaxTotal}, {Q: 1}}},
		`"J1" takes the`:   {Jobs: []shop.Job{{P: 1<<63 - 1, Q: 1<<63 - 1}}},
		"initial resource": {InitialResource: -1},
		"the limit is":     {Jobs: make([]shop.Job, shop.MaxJobs+1)},
	} {
		if err := in.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if err := (shop.Instance{InitialResource: 1, Jobs: []shop.Job{{P: shop.MaxTotal, Alpha: shop.MaxTotal, Beta: shop.MaxTotal - 1}}}).Validate(); err != nil {
		t.Errorf("at the limits: %v", err)
	}
}

func TestOptionsThatMakeNoSenseAreRefused(t *testing.T) {
	for _, options := range []shop.Options{
		{Mode: 9}, {Workers: -1}, {TimeLimit: -1}, {Cold: true}, {Method: shop.MethodLocalSearch},
		{Engine: shop.EngineCP, Cold: true, Start: shop.Schedule{}},
	} {
		if options.Validate() == nil {
			t.Errorf("%+v was accepted", options)
		}
	}
}

func TestLevelsNetWhatHappensAtOneInstant(t *testing.T) {
	in := shop.Instance{InitialResource: 5, Jobs: []shop.Job{{P: 1, Q: 1, Alpha: 5, Beta: 2}, {P: 2, Q: 3, Alpha: 2, Beta: 5}}}
	schedule := shop.Schedule{
		{M1: []shop.Piece{{Start: 0, End: 1}}, M2: []shop.Piece{{Start: 1, End: 2}}},
		{M1: []shop.Piece{{Start: 2, End: 4}}, M2: []shop.Piece{{Start: 4, End: 7}}},
	}
	if got, want := schedule.Levels(in), []shop.Level{{Time: 0, Units: 0}, {Time: 2, Units: 0}, {Time: 7, Units: 5}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
