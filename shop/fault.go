package shop

// Rule names a rule that a schedule can break.
type Rule string

// The rules, each with the meaning of [Fault.Amount] where it has one.
const (
	RuleListed      Rule = "listed"      // every job is there, once, on both machines
	RulePieces      Rule = "pieces"      // pieces run forwards, from time zero; one piece without preemption
	RuleLength      Rule = "length"      // an operation lasts p or q; Amount is the excess, negative if short
	RulePrecedence  Rule = "precedence"  // M1 comes before M2; Amount is how early M2 starts
	RuleOverlap     Rule = "overlap"     // a crew runs one job at a time; Amount is the length of the overlap
	RulePermutation Rule = "permutation" // both machines keep one order
	RulePool        Rule = "pool"        // the pool is never negative; Amount is the units missing
	RuleClaim       Rule = "claim"       // a result's figures agree with its schedule
)

// The rules of the [Constraints], named by their keys in a file. Amount is the
// time by which the rule is missed.
const (
	RuleRelease    Rule = "release"
	RuleDeadline   Rule = "deadline"
	RuleAfter      Rule = "after"
	RuleM1Start    Rule = "m1_start"
	RuleM2Start    Rule = "m2_start"
	RuleDeliveries Rule = "deliveries" // only in a conflict; a start ahead of its delivery breaks RulePool
	RuleDowntime   Rule = "downtime"
	RuleNow        Rule = "now"
	RuleCrews      Rule = "crews"     // each operation has one of its machine's crews; too many at once break RuleOverlap
	RuleLateCost   Rule = "late_cost" // which no schedule breaks
)

// Fault is one place where a schedule breaks a rule.
type Fault struct {
	Rule    Rule
	JobID   string // empty if the fault belongs to no job
	Machine int    // 1 or 2; 0 if the fault belongs to neither
	Time    int64
	Amount  int64  // in units of resource for RulePool, else of time
	Message string // all of the above as a sentence, in the user's units
}

// Error returns the message.
func (f Fault) Error() string { return f.Message }
