package shop

import (
	"fmt"
	"slices"
	"strings"
)

// circleError is a set of jobs of which each must come after the next, and the
// last after the first.
type circleError struct {
	in   Instance
	jobs []int
}

// Circle returns the jobs, so that a reader of files can name their place.
func (e circleError) Circle() []int { return e.jobs }

func (e circleError) Error() string {
	const shown = 6
	var ids []string
	for _, j := range e.jobs[:min(len(e.jobs), shown)] {
		ids = append(ids, fmt.Sprintf("%.40q", e.in.JobID(j)))
	}
	if more := len(e.jobs) - shown; more > 0 {
		ids = append(ids, fmt.Sprintf("%d more", more))
	}
	ids = append(ids, ids[0])
	return "after runs in a circle: " + strings.Join(ids, " after ") + "; remove one of these entries"
}

// findCircle is a depth-first search along After, in linear time and without recursion.
func (in Instance) findCircle() error {
	jobs := in.Constraints.Jobs
	followed := make([]int, len(jobs)) // how many of a job's entries the search has taken
	onPath := make([]bool, len(jobs))
	var path []int
	for first := range jobs {
		path = append(path, first)
		for len(path) > 0 {
			j := path[len(path)-1]
			onPath[j] = followed[j] < len(jobs[j].After)
			if !onPath[j] {
				path = path[:len(path)-1]
				continue
			}
			other := jobs[j].After[followed[j]]
			followed[j]++
			if onPath[other] {
				return circleError{in: in, jobs: path[slices.Index(path, other):]}
			}
			path = append(path, other)
		}
	}
	return nil
}
