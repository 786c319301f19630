package f2rp

import (
	"context"
	"strings"
	"testing"
	"time"

	"example.com/f2rp/internal/incumbent"
	"example.com/f2rp/internal/testkit/oracle"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

// assisted lets CP-SAT work as it does under auto, with no native engine to get there first.
func assisted(t *testing.T, in shop.Instance, mode shop.Mode) *incumbent.Incumbent {
	t.Helper()
	root, err := native.Prepare(in, mode)
	if err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	best := incumbent.Empty(incumbent.Config{Began: time.Now(), Judge: root.Judge, Stop: stop}, 0, "the test")
	assist(ctx, in, Options{Mode: mode, Workers: 2, TimeLimit: time.Second, MemoryLimit: shop.DefaultMemoryLimit}, best)
	if err := best.Contradiction(); err != nil || best.Lent() != 0 {
		t.Fatalf("%v, with %d workers still lent", err, best.Lent())
	}
	return best
}

func withALateJob() shop.Instance {
	in := oracle.KnownValues()[2].Instance
	in.Constraints.Jobs = []shop.JobConstraints{{Release: 3}, {}, {}, {}}
	return in
}

func TestUnderAutoCPSATProvesOnTheSharedIncumbent(t *testing.T) {
	in := withALateJob()
	best := assisted(t, in, shop.Preemptive)
	if want := oracle.Optimum(in, shop.Preemptive); !best.Proved() || best.Upper() != want {
		t.Errorf("got %d to %d, want %d", best.Lower(), best.Upper(), want)
	}
}

func TestAutoMentionsAMissingLibraryWhereItWouldHaveUsedIt(t *testing.T) {
	t.Setenv("F2RP_ORTOOLS", t.TempDir())
	notes := assisted(t, withALateJob(), shop.Preemptive).Notes()
	if len(notes) != 1 || !strings.Contains(notes[0], "native engine alone") {
		t.Errorf("the notes are %q", notes)
	}
}
