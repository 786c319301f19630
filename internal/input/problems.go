package input

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/agnivade/levenshtein"

	"example.com/f2rp/internal/input/literal"
)

// maxProblems is how many problems are reported at once.
const maxProblems = 10

// Problem is one thing that is wrong with a file.
type Problem struct {
	File, Sheet string
	Line        int    // or the row of the sheet; 0 for the whole file
	Place       string // those three in words
	Job, Field  string // if it is about one
	Message     string // "what; what to do"
	Cause       error  // if the system gave one
}

func (p Problem) Unwrap() error { return p.Cause }

func (p Problem) Error() string { return p.Place + ": " + p.Message }

var upToRemedy = regexp.MustCompile(`^(?:"(?:[^"\\]|\\.)*"|[^;"])*; (?:that [^;]*?, so )?`)

// Remedy returns what follows the first semicolon of a message that is outside quotes, without any reason that opens it, or "".
func Remedy(message string) string {
	if what := upToRemedy.FindString(message); what != "" {
		return message[len(what):]
	}
	return ""
}

// Problems collects what is wrong with a file, so that it can be mended in one go.
type Problems struct {
	Places
	Job     string // the id of the job that is being read, if any
	found   []Problem
	causes  []string
	skipped int
}

// Add records a problem, worded as "what; what to do". Line 0 is the whole file.
func (p *Problems) Add(line int, message string) { p.AddField(line, "", message) }

// AddField is Add for a problem with one key or column.
func (p *Problems) AddField(line int, field, message string) {
	p.AddCostly(line, field, func() string { return message })
}

// AddCostly is AddField for a message that takes a search to word. That is spared for
// a problem that is only counted.
func (p *Problems) AddCostly(line int, field string, message func() string) {
	if len(p.found) >= maxProblems {
		p.skipped++
		return
	}
	p.found = append(p.found, Problem{Line: line, Job: p.Job, Field: field, Message: message()})
}

// Common is a remedy for a cause that many values may share. It is told for the first of them only.
type Common struct {
	Cause  string
	Remedy string
}

func (c Common) Error() string { return c.Remedy }

// Refuse records that a value is wrong, as "field is value; remedy".
func (p *Problems) Refuse(line int, field, value string, remedy error) {
	if errors.Is(remedy, literal.ErrEitherOrder) {
		remedy = Common{"day or month first", remedy.Error()}
	}
	if common, is := errors.AsType[Common](remedy); is {
		if slices.Contains(p.causes, common.Cause) {
			return
		}
		p.causes = append(p.causes, common.Cause)
	}
	p.AddField(line, field, cmp.Or(field, "an entry")+" is "+value+"; "+remedy.Error())
}

// Fail records a problem past which there is no reading on, and returns Err.
func (p *Problems) Fail(line int, message string) error {
	p.found = append(p.found, Problem{Line: line, Message: message})
	return p.Err()
}

// Count returns the number of problems so far.
func (p *Problems) Count() int { return len(p.found) + p.skipped }

// Err returns each [Problem], joined as one error with a line for each, or nil.
func (p *Problems) Err() error {
	slices.SortStableFunc(p.found, func(a, b Problem) int { return cmp.Compare(a.Line, b.Line) })
	var errs []error
	for _, found := range p.found {
		found.File, found.Place = p.Name, p.fullPlace(found.Line)
		found.Sheet, found.Line = p.Row(found.Line)
		errs = append(errs, found)
	}
	if p.skipped > 0 {
		errs = append(errs, fmt.Errorf("%s: and %d more", p.Name, p.skipped))
	}
	return errors.Join(errs...)
}

// Split returns the errors that [errors.Join] has joined, at any depth, or else the error alone. Nil has none.
func Split(err error) (parts []error) {
	joined, is := err.(interface{ Unwrap() []error })
	switch {
	case err == nil:
		return nil
	case !is || err.Error() != errors.Join(joined.Unwrap()...).Error():
		return []error{err}
	}
	for _, part := range joined.Unwrap() {
		parts = append(parts, Split(part)...)
	}
	return parts
}

// EachProblem returns an error with each [Problem] in it changed.
func EachProblem(err error, change func(*Problem)) error {
	parts := Split(err)
	for i, part := range parts {
		if problem, is := errors.AsType[Problem](part); is {
			change(&problem)
			parts[i] = problem
		}
	}
	return errors.Join(parts...)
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
