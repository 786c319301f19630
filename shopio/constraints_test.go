package shopio_test

import (
	"bytes"
	"reflect"
	"testing"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/oracle"
	"example.com/f2rp/shop"
	"example.com/f2rp/shopio"
)

// named returns an instance as a reader gives it: with a name, every id, and no empty list.
func named(in shop.Instance) shop.Instance {
	in.Name = "in"
	for j := range in.Jobs {
		in.Jobs[j].ID = in.JobID(j)
	}
	if !(shop.Instance{Constraints: shop.Constraints{Jobs: in.Constraints.Jobs}}).Constrained() {
		in.Constraints.Jobs = nil
	}
	return in
}

func readBack(in shop.Instance, format shopio.Format, options shopio.ReadOptions) (shop.Instance, error) {
	var file bytes.Buffer
	if err := shopio.WriteInstance(&file, in, format); err != nil {
		return shop.Instance{}, err
	}
	config, err := shopio.DecodeConfig(&file, "in."+string(format), options)
	return config.Instance, err
}

// At two decimal places, the numbers that are written may need fewer, so the two are compared at that scale.
func TestConstraintsReadBackTheSame(t *testing.T) {
	for _, in := range oracle.Plans(200, 6, 30) {
		in = named(in)
		in.TimeScale, in.ResourceScale = 2, 1
		for _, format := range []shopio.Format{shopio.TOML, shopio.JSON} {
			again, err := readBack(in, format, shopio.ReadOptions{})
			again, _ = input.Rescale(again, 2, 1)
			if err != nil || !reflect.DeepEqual(again, in) {
				t.Fatalf("%s: got %+v, %v\nwant %+v", format, again, err, in)
			}
		}
	}
}

func TestRescaleStretchesEveryConstraintOfACopy(t *testing.T) {
	untouched := oracle.Plans(100, 5, 9)
	for i, in := range oracle.Plans(100, 5, 9) {
		want := oracle.Stretch(in, 100, 10)
		want.TimeScale, want.ResourceScale = 2, 1
		if got, fits := input.Rescale(in, 2, 1); !fits || !reflect.DeepEqual(named(got), named(want)) {
			t.Fatalf("got %+v, %v\nwant %+v", got, fits, want)
		}
		if !reflect.DeepEqual(in, untouched[i]) {
			t.Fatalf("%+v became %+v", untouched[i], in)
		}
	}
	late := shop.Instance{Constraints: shop.Constraints{Now: shop.MaxTotal}}
	if _, fits := input.Rescale(late, 1, 0); fits {
		t.Error("a time past the limit was said to fit")
	}
}
