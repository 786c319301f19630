package input

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"
)

// maxProblems is how many problems are reported at once.
const maxProblems = 10

// Problems collects what is wrong with a file, so that it can be mended in one go.
type Problems struct {
	Name    string
	found   []problem
	skipped int
	// Locate, if set, words the lines that are not lines of a file or rows of its one sheet, and gives "" for the rest.
	Locate func(line int) string
}

type problem struct {
	line    int
	message string
}

// Add records a problem, worded as "what; what to do". Line 0 is the whole file.
func (p *Problems) Add(line int, message string) {
	p.AddCostly(line, func() string { return message })
}

// AddCostly is Add for a message that takes a search to word. That is spared for
// a problem that is only counted.
func (p *Problems) AddCostly(line int, message func() string) {
	if len(p.found) >= maxProblems {
		p.skipped++
		return
	}
	p.found = append(p.found, problem{line, message()})
}

// Fail records a problem past which there is no reading on, and returns Err.
func (p *Problems) Fail(line int, message string) error {
	p.found = append(p.found, problem{line, message})
	return p.Err()
}

// Count returns the number of problems so far.
func (p *Problems) Count() int { return len(p.found) + p.skipped }

// Err returns the problems as one error with a line for each, or nil.
func (p *Problems) Err() error {
	slices.SortStableFunc(p.found, func(a, b problem) int { return cmp.Compare(a.line, b.line) })
	var errs []error
	for _, found := range p.found {
		place := p.Name
		if words := p.located(found.line); words != "" {
			place += ": " + words
		} else if found.line > 0 {
			place += ":" + strconv.Itoa(found.line)
		}
		errs = append(errs, errors.New(place+": "+found.message))
	}
	if p.skipped > 0 {
		errs = append(errs, fmt.Errorf("%s: and %d more", p.Name, p.skipped))
	}
	return errors.Join(errs...)
}

// Place words a line for the middle of a message: "line 7", or "column G" where jobs run across the page.
func (p *Problems) Place(line int) string { return cmp.Or(p.located(line), "line "+strconv.Itoa(line)) }

func (p *Problems) located(line int) string {
	if p.Locate == nil || line <= 0 {
		return ""
	}
	return p.Locate(line)
}

// Quote returns a user's text for a message, shortened if it is long.
func Quote(text string) string {
	const longest = 40
	if runes := []rune(text[:min(len(text), 4*longest+4)]); len(runes) > longest {
		text = string(runes[:longest]) + "..."
	}
	return strconv.Quote(text)
}

// Suggest returns the remedy for a word that is not among known.
func Suggest(word string, known []string) string {
	if best := Nearest(word, slices.Values(known)); best != "" {
		return fmt.Sprintf("did you mean %q?", best)
	}
	return "expected one of " + strings.Join(known, ", ")
}

// Nearest returns the candidate of which a word is most likely a misspelling, or "".
func Nearest(word string, candidates iter.Seq[string]) (best string) {
	folded := func(text string) string { return strings.ToLower(text[:min(len(text), 64)]) }
	word = folded(word)
	least := len(word)/3 + 2
	for candidate := range candidates {
		distance := levenshtein.ComputeDistance(word, folded(candidate))
		if distance < least && distance < len(candidate) {
			best, least = candidate, distance
		}
	}
	return best
}
