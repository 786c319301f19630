package tabular

import (
	"regexp"
	"slices"

	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/input/tabular/internal/sheet"
)

// This file tells numbers from words, which is how a header is told from the rows below it.

// looksNumeric is digits among the signs and marks that numbers have.
var looksNumeric = regexp.MustCompile(`^[-+.,']*\p{Nd}[\p{Nd}\pZ.,．'’]*([eE][-+]?\d+)?$`)

// isNumeric reports whether a cell looks like a number or a duration, well formed or not.
func isNumeric(c sheet.Cell) bool {
	const longest = 1000 // past which it can only be a list, and the patterns would be slow
	if c.Kind != sheet.Text {
		return true
	}
	if len(c.Text) > longest {
		return false
	}
	_, _, isDuration := literal.Seconds(c.Text)
	number, _ := literal.CutUnit(c.Text)
	return isDuration || looksNumeric.MatchString(number)
}

func hasNumber(r sheet.Row) bool { return slices.ContainsFunc(r.Cells, isNumeric) }

func numericPositions(r sheet.Row) []int { return indices(r.Cells, isNumeric) }

func sameTexts(r, other sheet.Row) bool {
	for position := range max(len(r.Cells), len(other.Cells)) {
		if r.At(position).Text != other.At(position).Text {
			return false
		}
	}
	return true
}

// countNumbers returns at how many of the positions a row has a number.
func countNumbers(r sheet.Row, positions []int) int {
	return len(indices(positions, func(position int) bool { return isNumeric(r.At(position)) }))
}

// indices returns those of the items for which something holds, or nil.
func indices[T any](items []T, holds func(T) bool) (found []int) {
	for i, item := range items {
		if holds(item) {
			found = append(found, i)
		}
	}
	return found
}
