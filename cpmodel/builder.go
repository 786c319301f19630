package cpmodel

import (
	"math"

	"example.com/f2rp/cpmodel/internal/satpb"
)

// term is a variable plus a constant, or a constant alone.
type term struct {
	variable int32 // -1 for none
	offset   int64
}

func constant(value int64) term { return term{variable: -1, offset: value} }

func (t term) plus(value int64) term { return term{t.variable, t.offset + value} }

// in returns the term's value under an assignment of the variables.
func (t term) in(values []int64) int64 {
	if t.variable < 0 {
		return t.offset
	}
	return values[t.variable] + t.offset
}

func (t term) expression() *satpb.Expression {
	if t.variable < 0 {
		return &satpb.Expression{Offset: t.offset}
	}
	return &satpb.Expression{Vars: []int32{t.variable}, Coeffs: []int64{1}, Offset: t.offset}
}

// literal is a 0-1 variable or its negation.
type literal = int32

func not(l literal) literal { return -1 - l }

// product is a term times a coefficient.
type product struct {
	coefficient int64
	term        term
}

// times returns coefficient * [l], as a sum.
func times(coefficient int64, l literal) []product {
	if l >= 0 {
		return []product{{coefficient, term{variable: l}}}
	}
	return []product{{coefficient, constant(1)}, {-coefficient, term{variable: not(l)}}}
}

// builder writes CP-SAT's model message. Each variable is made with the value
// that it has in the hinted schedule, so that the hint is complete.
type builder struct {
	message *satpb.Model
	hinted  []int64
}

func (b *builder) integer(name string, low, high, hint int64) term {
	b.message.Variables = append(b.message.Variables, &satpb.Variable{Name: name, Domain: []int64{low, high}})
	b.hinted = append(b.hinted, min(max(hint, low), high))
	return term{variable: int32(len(b.hinted) - 1)}
}

func (b *builder) boolean(hint bool) literal {
	if hint {
		return b.integer("", 0, 1, 1).variable
	}
	return b.integer("", 0, 1, 0).variable
}

// add appends a constraint and returns its index.
func (b *builder) add(constraint *satpb.Constraint) int32 {
	b.message.Constraints = append(b.message.Constraints, constraint)
	return int32(len(b.message.Constraints) - 1)
}

// nonNegative requires sum >= 0, if all of onlyIf are true.
func (b *builder) nonNegative(sum []product, onlyIf ...literal) {
	linear := &satpb.Linear{Domain: []int64{0, math.MaxInt64}}
	for _, p := range sum {
		linear.Domain[0] -= p.coefficient * p.term.offset
		if p.term.variable >= 0 && p.coefficient != 0 {
			linear.Vars = append(linear.Vars, p.term.variable)
			linear.Coeffs = append(linear.Coeffs, p.coefficient)
		}
	}
	b.add(&satpb.Constraint{EnforcementLiteral: onlyIf, Kind: &satpb.Constraint_Linear{Linear: linear}})
}

// ordered requires early <= late, if all of onlyIf are true.
func (b *builder) ordered(early, late term, onlyIf ...literal) {
	b.nonNegative([]product{{1, late}, {-1, early}}, onlyIf...)
}

// require makes l true, if all of onlyIf are true.
func (b *builder) require(l literal, onlyIf ...literal) { b.nonNegative(times(-1, not(l)), onlyIf...) }

// implies requires [given] <= [then]. It is linear and not a clause, so that the linear relaxation has it.
func (b *builder) implies(given, then literal) {
	b.nonNegative(append(times(1, then), times(-1, given)...))
}

func (b *builder) exactlyOne(literals ...literal) {
	b.add(&satpb.Constraint{Kind: &satpb.Constraint_ExactlyOne{ExactlyOne: &satpb.Literals{Literals: literals}}})
}

func (b *builder) interval(start, size, end term) int32 {
	return b.add(&satpb.Constraint{Kind: &satpb.Constraint_Interval{Interval: &satpb.Interval{
		Start: start.expression(), Size: size.expression(), End: end.expression(),
	}}})
}

// isHinted returns the value of a literal in the hint.
func (b *builder) isHinted(l literal) bool {
	if l < 0 {
		return b.hinted[not(l)] == 0
	}
	return b.hinted[l] == 1
}
