package constraint

import (
	"slices"

	"example.com/f2rp/shop"
)

// Set is a set of kinds of constraint.
type Set uint32

// The members of a Set. The fixed starts on M1 and on M2 share one.
const (
	Release Set = 1 << iota
	Deadline
	After
	FixedStart
	Deliveries
	Downtime
	Now
	Crews
	LateCost
)

// Loosening are the kinds that allow more than the paper's problem does, or change what is best.
// What was proved without them need not hold with them. They are never entries of a conflict.
const Loosening = Crews | LateCost

// Kinds is the table of all kinds, in the order in which a job is checked against them.
var Kinds = []*Kind{release, deadline, after, fixedStart(M1), fixedStart(M2), now, downtime, deliveries, crews, lateCost}

// Kind is what the program knows about one kind of constraint, short of reading it
// and searching under it. An entry is one constraint of the kind, as a conflict lists it.
// Where a function takes a job j, a kind that is not OfJob is called once, and ignores j.
type Kind struct {
	Key   shop.Rule
	Set   Set
	field string // of shop.JobConstraints if OfJob, and else of shop.Constraints; a test fails for a field that no kind has

	// OfJob, HasOther and HasIndex say which of Job, Other and Index an entry uses.
	OfJob, HasOther, HasIndex bool
	// Time and SetTime reach a kind that is one time for each job. Time is nil for no constraint.
	Time    func(*shop.JobConstraints) *int64
	SetTime func(*shop.JobConstraints, int64)

	has     func(shop.Constraints) bool
	entries func(list []shop.Constraint, in *shop.Instance, j int) []shop.Constraint // appends to list
	keep    func(kept, given *shop.Instance, entry shop.Constraint)
	// scale converts the times and amounts. It may write to c.Jobs, where a value changes, but to no other list.
	scale func(c *shop.Constraints, time, amount func(int64) int64)
	// Hash appends the numbers that identify the constraints. Stored campaigns depend on them.
	Hash func(numbers []int64, c *shop.Constraints, j int) []int64

	// A kind is checked for each job, or else for each operation.
	checkJob       func(c *checker, j int)
	checkOperation func(c *checker, j int, m Machine)

	// Demand says what an entry asks for, in a table. Clause says it within a sentence, after
	// the job's name if the kind is OfJob. Remedy says how to loosen it.
	Demand, Clause, Remedy func(*Words, shop.Constraint) string
	// Breach says how a schedule breaks the constraint, after the job's name.
	Breach func(*Words, Fault) string
}

// KindOf returns the kind with a key, or nil.
func KindOf(key shop.Rule) *Kind {
	for _, kind := range Kinds {
		if kind.Key == key {
			return kind
		}
	}
	return nil
}

// InOrder returns every kind: those with the given keys first, and then the rest.
// So an output can keep its order, and yet cannot leave a kind out.
func InOrder(keys ...shop.Rule) (kinds []*Kind) {
	for _, key := range keys {
		kinds = append(kinds, KindOf(key))
	}
	return append(kinds, slices.DeleteFunc(slices.Clone(Kinds), func(k *Kind) bool { return slices.Contains(keys, k.Key) })...)
}

// In reports whether an instance has a constraint of the kind.
func (k *Kind) In(in shop.Instance) bool { return k.has(in.Constraints) }

// Of returns the kinds that an instance has.
func Of(in shop.Instance) (kinds Set) {
	for _, kind := range Kinds {
		if kind.In(in) {
			kinds |= kind.Set
		}
	}
	return kinds
}
