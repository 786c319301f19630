package constraint

import (
	"math/rand/v2"
	"testing"

	"example.com/f2rp/shop"
)

func TestSearchesOfDowntimeAgreeWithAWalkThroughIt(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 5000 {
		var all []shop.Piece
		for range random.IntN(70) {
			start := random.Int64N(200)
			all = append(all, shop.Piece{Start: start, End: start + random.Int64N(4)})
		}
		stops, from, length := Union(all), random.Int64N(200), random.Int64N(15)
		fit, finish := from, from
		for _, stop := range stops {
			if stop.End > fit && fit+length > stop.Start {
				fit = stop.End
			}
		}
		for piece := range stops.Split(from, length) {
			finish = piece.End
		}
		if stops.Fit(from, length) != fit || stops.Finish(from, length) != finish {
			t.Fatalf("%v, %d from %d: got %d and %d, want %d and %d", stops, length, from, stops.Fit(from, length), stops.Finish(from, length), fit, finish)
		}
	}
}
