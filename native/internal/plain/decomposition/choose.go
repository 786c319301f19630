package decomposition

import "math"

// chooser finds the best choices of one star after another. Whichever partners
// are allowed, the best use of the star's time goes to those of most weight.
type chooser struct {
	*star
	chosen   []piece
	outlooks []outlook // by partner
	patience int       // the sets that it may still try
	work     int64
}

// outlook is what a partner and all after it can add to a choice.
type outlook struct {
	worth   float64 // in all
	density float64 // for each unit of size, at most
}

// trial is a set of partners that may yet grow.
type trial struct {
	worth float64
	time  float64 // of the star, not yet overlapped
	room  int64   // left for more sizes
	claim int64
}

// oneAtATime chooses for the preemptive mode, in which each partner may come and
// go, and need only fit by itself. It takes the best that fit in a band, and then
// goes on below the band of the largest of those.
func (c *chooser) oneAtATime(s *star) {
	for limit := s.bands.count - 1; limit >= 0; {
		c.chosen = c.chosen[:0]
		worth, time, highest := 0.0, s.length, 0
		for i := 0; i < len(s.partners) && time > 0 && s.partners[i].weight > 0; i++ {
			p := &s.partners[i]
			if band := s.bands.of(p.claim); band <= limit {
				overlap := min(time, p.length)
				c.chosen = append(c.chosen, piece{pair: p.pair, time: overlap})
				worth += overlap * p.weight
				time -= overlap
				highest = max(highest, band)
			}
			c.work += 4
		}
		s.offer(highest, worth, c.chosen)
		limit = highest - 1
	}
}

// allTogether chooses for the modes without preemption, in which the partners
// must fit all at once. It is a branch and bound that tries at most so many sets.
func (c *chooser) allTogether(s *star, patience int) {
	c.star = s
	c.patience = patience
	c.chosen = c.chosen[:0]
	var after outlook
	for i := len(s.partners) - 1; i >= 0; i-- {
		p := &s.partners[i]
		if worth := p.weight * p.length; worth > 0 {
			after.worth += worth
			if worth > after.density*float64(p.size) {
				after.density = min(worth/float64(p.size), math.MaxFloat32)
			}
		}
		c.outlooks[i] = after
	}
	c.grow(trial{time: s.length, room: s.room}, 0)
}

// grow tries each partner from a place on as the next of a set.
func (c *chooser) grow(t trial, place int) {
	band := c.bands.of(t.claim)
	c.offer(band, t.worth, c.chosen)
	c.patience--
	c.work += 25
	for ; place < len(c.partners); place++ {
		p := &c.partners[place]
		c.work += 4
		if p.size > t.room {
			continue
		}
		hope := t.worth + c.outlooks[place].atMost(t, p.weight)
		if hope <= c.best[band].worth {
			return
		}
		if c.patience <= 0 {
			c.doubt = max(c.doubt, hope-c.best[band].worth)
			return
		}
		if hope <= c.best[c.bands.of(t.claim+p.claim)].worth {
			continue
		}
		overlap := min(t.time, p.length)
		c.chosen = append(c.chosen, piece{pair: p.pair, time: overlap})
		c.grow(trial{
			worth: t.worth + overlap*p.weight,
			time:  t.time - overlap,
			room:  t.room - p.size,
			claim: t.claim + p.claim,
		}, place+1)
		c.chosen = c.chosen[:len(c.chosen)-1]
	}
}

// atMost bounds what partners of up to some weight add to a set: by its time, by
// their own worth, and by its room. Half a unit of room covers those of no size.
func (o outlook) atMost(t trial, weight float64) float64 {
	most := weight * t.time
	if o.worth < most {
		most = o.worth
	}
	if byRoom := o.density * max(float64(t.room), 0.5); byRoom < most {
		most = byRoom
	}
	return most
}
