package decomposition

// ascent moves the weights and the tolls along the slope of the bound. It only
// looks for good ones, and no bound rests on it.
//
// A pair's weight falls if its star on M1 takes more of their overlap than its
// star on M2 does, and rises if less. A toll rises where more than one job takes
// its stretch, and falls where none does.
type ascent struct {
	*relaxation
	typical float64 // the length of an operation

	// The slopes of recent steps, summed:
	pairs                []float64
	rows, columns        []float64 // of all pairs of a job on M1, and on M2
	gainTolls, lossTolls []float64 // by section
}

// As measured on estates, tight pools, storage and traces.
const (
	memory     = 0.8  // the share of a slope that the next step keeps
	kinShare   = 0.3  // of a pair's slope, that moves the other pairs of its two operations
	floorShare = 0.1  // of a typical length, that is added to each so that none is tiny
	tollShare  = 0.07 // of a toll's slope, in typical tolls
	// highestToll is in typical tolls too. It keeps all sums within a few times the total work.
	highestToll = 4
)

func newAscent(r *relaxation) *ascent {
	n := len(r.jobs)
	for pair := range r.weights {
		r.weights[pair] = 0.5
	}
	return &ascent{
		relaxation: r,
		typical:    max(1, r.total) / float64(2*n),
		pairs:      make([]float64, n*n),
		rows:       make([]float64, n),
		columns:    make([]float64, n),
		gainTolls:  make([]float64, len(r.gains.tolls)),
		lossTolls:  make([]float64, len(r.losses.tolls)),
	}
}

// step follows the choices of the last evaluation.
func (a *ascent) step(size float64) {
	for i := range a.jobs {
		a.follow(&a.jobs[i])
	}
	a.moveWeights(size)
	a.moveTolls(&a.gains, a.gainTolls, size)
	a.moveTolls(&a.losses, a.lossTolls, size)
}

// follow adds the choices of one job to the slopes.
func (a *ascent) follow(j *job) {
	band := j.both.band
	opens, closes := j == a.opener, j == a.closer
	switch {
	case opens && closes:
		band = j.neither.band
	case opens:
		band = j.onlySecond.band
	case closes:
		band = j.onlyFirst.band
	}
	if !opens {
		a.take(&j.first, band, -1)
	}
	if !closes {
		a.take(&j.second, band, 1)
	}
	switch j.road {
	case &a.gains:
		j.road.cover(a.gainTolls, j.mark(band), j.stretch, 1)
	case &a.losses:
		j.road.cover(a.lossTolls, j.mark(band), j.stretch, 1)
	}
}

func (a *ascent) take(s *star, band int, sign float64) {
	n := pairIndex(len(a.jobs))
	for _, p := range s.pieces[s.best[band].first:s.best[band].end] {
		onM1, onM2 := p.pair/n, p.pair%n
		// Slopes are shares of the operations, so that short ones settle as fast as long ones.
		length1 := a.jobs[onM1].first.length + floorShare*a.typical
		length2 := a.jobs[onM2].second.length + floorShare*a.typical
		a.pairs[p.pair] += sign * p.time / min(length1, length2)
		a.rows[onM1] += sign * p.time / length1
		a.columns[onM2] += sign * p.time / length2
	}
}

func (a *ascent) moveWeights(size float64) {
	n := len(a.jobs)
	for onM1, row := range a.rows {
		for onM2, column := range a.columns {
			pair := onM1*n + onM2
			slope := a.pairs[pair] + kinShare*(row+column)
			a.weights[pair] = clamp(a.weights[pair] + size*slope)
			a.pairs[pair] = fade(a.pairs[pair])
		}
	}
	for j := range n {
		a.rows[j] = fade(a.rows[j])
		a.columns[j] = fade(a.columns[j])
	}
	a.chooser.work += int64(3 * n * n)
}

func (a *ascent) moveTolls(r *road, slopes []float64, size float64) {
	if r.length == 0 {
		return
	}
	r.cover(slopes, r.from+r.length, r.length, -1)
	typicalToll := a.total / float64(r.length)
	for section, slope := range slopes {
		r.tolls[section] += size * slope * tollShare * typicalToll
		slopes[section] = fade(slope)
	}
	r.level(highestToll * typicalToll)
}

func clamp(weight float64) float64 {
	switch {
	case weight < 0:
		return 0
	case weight > 1:
		return 1
	default:
		return weight
	}
}

// fade returns what the next step keeps of a slope. It ends at zero, since the
// tiniest floats are slow.
func fade(slope float64) float64 {
	if slope*slope < 1e-18 {
		return 0
	}
	return memory * slope
}
