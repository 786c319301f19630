package shopio_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"reflect"
	"testing"

	"example.com/f2rp/shop"
	"example.com/f2rp/shopio"
)

// keepsEveryKey wants each key of a stored JSON file to have the same value in what was written again.
func keepsEveryKey(t *testing.T, path string, again *bytes.Buffer) {
	t.Helper()
	var got, want map[string]any
	stored, err := os.ReadFile(path)
	if err = errors.Join(err, json.Unmarshal(stored, &want), json.Unmarshal(again.Bytes(), &got)); err != nil {
		t.Fatal(err)
	}
	for key := range want {
		if !reflect.DeepEqual(got[key], want[key]) {
			t.Errorf("%s: %s is %v, and comes back as %v", path, key, want[key], got[key])
		}
	}
}

func TestTheFilesOfEachReleaseOpenWhole(t *testing.T) {
	for _, c := range []struct {
		release, result string
		tables          []string
	}{
		{"7c3718a", "result", []string{".csv"}},
		{"d49a5e3", "replan", []string{".csv", ".xlsx"}},
		{"d49a5e3", "conflict", []string{".csv", ".xlsx"}},
	} {
		dir := "../testdata/" + c.release + "/"
		var in shop.Instance
		for _, name := range []string{"instance.json", "instance.toml"} {
			var again bytes.Buffer
			config, err := shopio.ReadConfig(dir+name, shopio.ReadOptions{})
			in = config.Instance
			if err = errors.Join(err, shopio.WriteInstance(&again, in, shopio.JSON)); err != nil {
				t.Fatal(err)
			}
			keepsEveryKey(t, dir+"instance.json", &again)
		}

		read := func(extension string) shopio.StoredSchedule {
			stored, err := shopio.ReadSchedule(dir+c.result+extension, in, shopio.ReadOptions{})
			if err != nil || stored.Faults != nil {
				t.Fatalf("%s%s: %v, faults %v", c.result, extension, err, stored.Faults)
			}
			return stored
		}
		want := read(".json")
		want.Instance.Constraints.Now = want.Now
		keepsEveryKey(t, dir+c.result+".json", written(t, want.Instance, want.Result, shopio.JSON))
		for _, extension := range c.tables {
			got := read(extension).Result
			if !reflect.DeepEqual(got.Schedule, want.Result.Schedule) || !reflect.DeepEqual(got.Conflict, want.Result.Conflict) {
				t.Errorf("%s%s:\n got %+v\nwant %+v", c.result, extension, got, want.Result)
			}
		}
	}
}
