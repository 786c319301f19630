// Package generate makes instances from a seed, the same on every platform.
package generate

import (
	"errors"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/problem/special"
	"example.com/f2rp/shop"
)

// Request says which instance to make.
type Request struct {
	Family string
	Jobs   int
	Seed   int64
	// Slack is how far V is above the least that works: units such as "30", or a
	// share such as "25%", rounded up. Empty is the family's own.
	Slack string
	// Constraints adds side constraints to the same jobs and V. They leave a
	// schedule in every mode.
	Constraints bool
	// Late adds them too, with each deadline too soon and a late cost for it.
	Late  bool
	Crews shop.Crews
}

// Made is an instance, and what its file should say about it.
type Made struct {
	Instance  shop.Instance
	About     string
	Threshold int64 // the makespan that a theorem's construction reaches, else 0
}

// Family is a kind of instance.
type Family struct {
	Name, About string
	slack       string // empty if the family sets V itself
	reserve     int64  // units added to the family's own slack
	job         func(*source) shop.Job
	construct   func(items []int64) (shop.Instance, int64)
}

// Names returns the names of the families.
func Names() []string {
	var names []string
	for _, family := range Families {
		names = append(names, family.Name)
	}
	return names
}

// Instance makes the instance that a request describes.
func Instance(r Request) (Made, error) {
	i := slices.Index(Names(), strings.ToLower(r.Family))
	switch {
	case i < 0:
		return Made{}, fmt.Errorf("there is no family %s; %s", input.Quote(r.Family), input.Suggest(r.Family, Names()))
	case r.Jobs < 1 || r.Jobs > shop.MaxJobs:
		return Made{}, fmt.Errorf("the number of jobs is %d; expected 1 to %d", r.Jobs, shop.MaxJobs)
	case r.Slack != "" && Families[i].slack == "":
		return Made{}, fmt.Errorf("the family %s sets its own pool; leave the slack out", r.Family)
	}
	family, random := Families[i], &source{rand.NewPCG(uint64(r.Seed), uint64(r.Jobs))}
	made := Made{About: family.About}
	name := fmt.Sprintf("%s-%d-%d", family.Name, r.Jobs, r.Seed)
	var err error
	switch {
	case family.construct == nil:
		made.Instance, err = family.draw(random, r)
	case r.Jobs%4 == 0:
		made.Instance, made.Threshold = family.construct(plantedPartition(random, r.Jobs/4))
	default:
		err = fmt.Errorf("the family %s has four jobs for each triple; give a multiple of 4, such as %d", family.Name, (r.Jobs+3)/4*4)
	}
	if r.Slack != "" {
		name += "-slack-" + r.Slack
	}
	switch {
	case (r.Constraints || r.Late) && err == nil:
		// What the family says of its optimum no longer holds.
		made.About = "the family " + family.Name + ", with side constraints that leave a schedule"
		made.Threshold = 0
		made.Instance, _, err = constrain(random, made.Instance)
		name += "-constraints"
	case made.Threshold > 0 && !r.Crews.Several():
		name += fmt.Sprintf("-threshold-%d", made.Threshold)
	}
	if r.Late && err == nil {
		err = makeOverdue(random, &made.Instance)
		name += "-late"
	}
	if r.Crews.Several() {
		made.About, made.Threshold, made.Instance.Constraints.Crews = "the family "+family.Name+", with crews", 0, r.Crews
		name += fmt.Sprintf("-crews-%d-%d", r.Crews.On(1), r.Crews.On(2))
	}
	made.Instance.Name = name
	return made, err
}

func (f Family) draw(random *source, r Request) (shop.Instance, error) {
	in := shop.Instance{Jobs: make([]shop.Job, r.Jobs)}
	for j := range in.Jobs {
		in.Jobs[j] = f.job(random)
	}
	if f.slack == "" {
		in.InitialResource = special.Johnson(in.Jobs).Ample
		return in, nil
	}
	minimum, _ := special.Lemma1(in.Jobs)
	var reserve int64
	if r.Slack == "" {
		r.Slack, reserve = f.slack, f.reserve
	}
	text, isShare := strings.CutSuffix(r.Slack, "%")
	slack, err := literal.ParseAmount(text)
	if err != nil || slack.Places > 0 || slack.Units > 1e9 {
		return in, errors.New("the slack is " + input.Quote(r.Slack) + "; expected a whole number of units such as 30, or of percent such as 25%")
	}
	if isShare {
		slack.Units = (minimum*slack.Units + 99) / 100
	}
	in.InitialResource = minimum + slack.Units + reserve
	return in, in.Validate()
}

// source draws from PCG's raw output, whose sequence Go's compatibility promise fixes.
type source struct {
	pcg *rand.PCG
}

// between returns a number from low to high.
func (s *source) between(low, high int64) int64 {
	offset, _ := bits.Mul64(s.pcg.Uint64(), uint64(high-low+1))
	return low + int64(offset)
}

// chance is true with probability percent/100.
func (s *source) chance(percent int64) bool { return s.between(1, 100) <= percent }

// rising returns count numbers from 0 to high, in order.
func (s *source) rising(count int, high int64) []int64 {
	numbers := make([]int64, count)
	for i := range numbers {
		numbers[i] = s.between(0, high)
	}
	slices.Sort(numbers)
	return numbers
}

func shuffle[T any](s *source, items []T) {
	for i := range items {
		k := s.between(0, int64(i))
		items[i], items[k] = items[k], items[i]
	}
}
