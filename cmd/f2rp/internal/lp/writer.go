package lp

import (
	"fmt"
	"io"
	"strings"
)

// termsPerLine keeps lines short, as some readers of the format require.
const termsPerLine = 6

// row is a linear constraint that is being written.
type row struct {
	w     io.Writer
	terms int
}

func newRow(w io.Writer, name string) *row {
	fmt.Fprintf(w, " %s:", name)
	return &row{w: w}
}

// add writes a term, whose coefficient is a decimal of either sign. Zeros are
// written too, so that no row is empty.
func (r *row) add(coefficient, variable string) *row {
	if r.terms++; r.terms%termsPerLine == 0 {
		fmt.Fprint(r.w, "\n  ")
	}
	sign := "+"
	if digits, negative := strings.CutPrefix(coefficient, "-"); negative {
		sign, coefficient = "-", digits
	}
	if coefficient == "1" {
		fmt.Fprintf(r.w, " %s %s", sign, variable)
	} else {
		fmt.Fprintf(r.w, " %s %s %s", sign, coefficient, variable)
	}
	return r
}

func (r *row) end(relation, value string) { fmt.Fprintf(r.w, " %s %s\n", relation, value) }

// name joins a stem and its indices, such as b_1_2_3.
func name(stem string, indices ...int) string {
	for _, index := range indices {
		stem += fmt.Sprintf("_%d", index)
	}
	return stem
}
