package incumbent

import (
	"slices"
	"sync"
	"testing"

	"example.com/f2rp/shop"
)

func lasting(makespan int64) shop.Schedule {
	return shop.Schedule{{M2: []shop.Piece{{End: makespan}}}}
}

func start(stop func()) *Incumbent {
	return New(Config{Stop: stop, Judge: func(s shop.Schedule) (shop.Schedule, error) { return s, nil }}, lasting(5000), 0, "first")
}

func TestWorkersCloseTheGapFromBothSidesAndTheHistoryStaysShort(t *testing.T) {
	stopped := false
	best := start(func() { stopped = true })
	var workers sync.WaitGroup
	for range 4 {
		workers.Go(func() {
			for step := range int64(2501) {
				best.Offer(lasting(5000-step), "down")
				best.Raise(step, "up")
			}
		})
	}
	workers.Wait()
	history := best.History(2500, 2500)
	if !stopped || !best.Proved() || best.Contradiction() != nil || len(history) > historyLimit {
		t.Fatalf("makespan %d, bound %d, %d steps, %v", best.Upper(), best.Lower(), len(history), best.Contradiction())
	}
	if history[0].Source != "first" || history[len(history)-1].Gap() != 0 {
		t.Errorf("the history runs from %+v to %+v", history[0], history[len(history)-1])
	}
}

func TestWhatWasOnlyAnnouncedNeverBecomesTheResult(t *testing.T) {
	best := start(func() { t.Error("an announcement stopped the search") })
	best.Announce(10, 10, "rumour")
	history := best.History(best.Upper(), best.Lower())
	if best.Upper() != 5000 || best.Lower() != 0 || slices.ContainsFunc(history, func(p shop.Progress) bool { return p.Source == "rumour" }) {
		t.Errorf("makespan %d, bound %d, history %+v", best.Upper(), best.Lower(), history)
	}
}
