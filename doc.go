// Package f2rp solves the two-machine flow shop with a shared resource pool,
// F2|rp|Cmax.
//
// [Solve] takes a [shop.Instance] and returns a [shop.Result]: a schedule, a
// lower bound, and whether the two meet. Package shopio reads and writes both,
// and package native validates schedules from elsewhere. [Tradeoff] and
// [MeetDeadline] weigh the size of the pool against the makespan. All three honour
// the instance's [shop.Constraints], and [Replan] makes a plan again that has slipped.
//
// Two engines can search. The native one is pure Go. The other is Google's
// CP-SAT, whose library cpmodel.Setup installs. Engines only propose: the
// simulator checks every schedule, and every claim is held against the bounds
// and the special cases of the problem before it is returned. A proof by CP-SAT
// also gets a second opinion from the native engine.
package f2rp
