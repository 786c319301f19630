package shopio_test

import (
	"bytes"
	"reflect"
	"strings"
	"testing"

	"example.com/f2rp/native"
	"example.com/f2rp/shop"
	"example.com/f2rp/shopio"
)

var fuzzedNames = []string{"in.toml", "in.json", "in.csv", "in"}

// withConstraints is the bit of a case's kind that turns a table's columns into constraints.
const withConstraints = 4

// Whatever is accepted must be valid and read back the same, and whatever is
// refused must say in which file.
func FuzzDecodeConfig(f *testing.F) {
	for i, seed := range []string{cleanTOML, cleanJSON, cleanCSV, "sep=;\nT\nJob;p;q;α;β\n\"a\" ;1,5;1.000;1 000;0\nTotal;1,5;;;"} {
		f.Add([]byte(seed), uint8(i))
	}
	for _, seed := range []string{
		"4 2\n0 1 1 2\n", "Job,M,,Pool\n,1,2,\nA,1:30,0,1", ",A,B\np,1,2\nq,1,1\nspace,0.33333333333333331,1",
		"p q alpha beta\n1 1 2 3 4\nMin 1 2 3 4", `[{"p": 1, "q": 2, "space": 1}, [1, 2]]`,
	} {
		f.Add([]byte(seed), uint8(3))
	}
	f.Add([]byte("[solve]\nseed=1\n[[jobs]]\nid='''a'''\np=1.0e1\nq=0\nalpha=0\nbeta=0\n[[ 'jobs' ]]\na.b=[1,{c=2}]"), uint8(0))
	for i, seed := range []string{
		"now = 2027-03-02 08:30:00\ndeliveries = [{time = 1.5, amount = 0.25}]\n" +
			"downtime = [{machine = 2, start = 2027-03-06, end = '7 Mar 2027'}]\n" + planJobs +
			"[labels]\nm1 = 'Clear'\n[calendar]\nstart = 2027-03-01\nunit = 'working-day'\nholidays = [2027-03-10]",
		`{"calendar": {"start": "2027-03-01T06:00", "unit": "hour"}, "downtime": [{"machine": 1, "start": 0, "end": 0}],
		"jobs": [{"p": 1, "q": 1, "alpha": 0, "beta": 0, "deadline": "25/03/2027", "m2_start": 4, "after": []},
		{"p": 1, "q": 1, "alpha": 0, "beta": 0, "release": 0, "after": ["J1"]}]}`,
		"id,p,q,space,Due,Release,After\n1,1,1,1,9.5,,\n\"a,b\",1,2,1,-,0.33333333333333331,1.0\nc,1,1,1,,0,\"1;\"\"a,b\"\"\"",
		`[{"id": 1, "p": 1, "q": 2, "space": 1, "after": [2]}, {"id": 2, "p": 1, "q": 2, "space": 1, "m1_start": 0}]`,
	} {
		f.Add([]byte(seed), uint8(i+withConstraints))
	}
	f.Fuzz(func(t *testing.T, data []byte, kind uint8) {
		options := shopio.ReadOptions{ResourceOptional: true, Constraints: kind&withConstraints != 0}
		config, err := shopio.DecodeConfig(bytes.NewReader(data), fuzzedNames[kind%4], options)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "in") {
				t.Fatalf("the error has no place: %v", err)
			}
			return
		}
		var file bytes.Buffer
		if err := config.Instance.Validate(); err != nil || shopio.WriteInstance(&file, config.Instance, shopio.TOML) != nil {
			t.Fatalf("an invalid instance was accepted: %v", err)
		}
		again, err := shopio.DecodeConfig(&file, "in.toml", shopio.ReadOptions{})
		if err != nil || len(again.Instance.Jobs) > 0 && !reflect.DeepEqual(again.Instance, config.Instance) {
			t.Fatalf("%+v reads back as %+v, %v", config.Instance, again.Instance, err)
		}
	})
}

func FuzzDecodeSchedule(f *testing.F) {
	f.Add([]byte(`{"mode": "preemptive", "status": "optimal", "makespan": 7.55, "history": [{"seconds": 1}], "schedule": [{"id": "007", "m1": [[0, 1.5]], "m2": [[1.5, 1.8]]}]}`), uint8(1))
	f.Add([]byte("id,m1_start,m1_end,m2_start,m2_end\n007,0,1,2,2.3\n007,1.5,2,,\nCafé,2,4,4,8"), uint8(2))
	f.Fuzz(func(t *testing.T, data []byte, kind uint8) {
		stored, err := shopio.DecodeSchedule(bytes.NewReader(data), fuzzedNames[kind%4], estate, shopio.ReadOptions{})
		if err != nil || stored.Result.Schedule == nil {
			return
		}
		load, _ := stored.Instance.Loads()
		if native.Check(stored.Instance, shop.Preemptive, stored.Result.Schedule) == nil && stored.Result.Schedule.Makespan() < load {
			t.Fatalf("%v passed, and is shorter than the work on M1", stored.Result.Schedule)
		}
	})
}
