package shopio

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/f2rp/internal/input/tabular"
	"example.com/f2rp/shop"
)

// The columns of a table of jobs: the id, and then the quantities.
const (
	idColumn = iota
	pColumn
	qColumn
)

// ids is the column of names, in a table of jobs or a schedule. Where a table has
// several of its headers, the first here wins, and the others are named as unused.
var ids = tabular.Column{
	Name: "id", Holds: tabular.Names,
	Headers: tabular.Headers("id", "jobid", "job", "jobname", "name", "task", "block"),
	Hint: tabular.Headers(`(job|task|(work)?order|wo|part|item|lot|batch|project|product|block|site)s?(id|ref|key|num|#)?` +
		`|.*(name|number|nummer|code|label)|.*n[or]|ref|key|#|j|auftrag`)[0],
}

// jobColumns may have a machine's time under its label, if they have no better header for it.
func jobColumns(labels shop.Labels) []tabular.Column {
	const length = "(time|duration|(working)?(hours|days)|weeks|months)?"
	id := ids
	id.Optional = true
	return []tabular.Column{
		id,
		{Name: "p", Holds: tabular.Times, Headers: slices.Concat(pHeaders, labelHeaders(labels.M1, length))},
		{Name: "q", Holds: tabular.Times, Headers: slices.Concat(qHeaders, labelHeaders(labels.M2, length))},
		{Name: "alpha", Headers: alphaHeaders, Shared: heldHeader, Flag: "--alpha"},
		{Name: "beta", Headers: betaHeaders, Shared: heldHeader, Flag: "--beta"},
	}
}

var (
	pHeaders     = tabular.Headers(timeOnMachine("p", "1", "a|i|one", "first|1st"))
	qHeaders     = tabular.Headers(timeOnMachine("q", "2", "b|ii|two", "second|2nd"))
	alphaHeaders = tabular.Headers("(alpha|α)[ij]?|takes?|taken|needs|requires|consumes")
	betaHeaders  = tabular.Headers("(beta|β)[ij]?|returns?|returned|gives|givesback|releases")
	// heldHeader is what a job holds from its start to its end, and so both takes and gives back.
	heldHeader = tabular.Headers("(buffer|space|storage|memory|pallets?|resources?)(usage|use|used|needed|required)?" +
		"|usage|holds|alpha(and)?beta|αβ")[0]
)

// timeOnMachine returns the pattern for the usual spellings of a machine's time:
// "p", "M1", "Machine A", "Time on stage 1", "first machine", "t1", "m1_hours".
func timeOnMachine(letter, digit, words, ordinal string) string {
	const (
		machine = "(m|mc|mach|machine|maschine|m[aá]quina|macchina|stage|station|operation|op|step|process|phase)"
		time    = "((proc|process|processing|run|cycle)?(times?|duration)|hours|minutes|days|p|pt|t|zeit|dauer)"
		unit    = "((in)?(work(ing)?|business|calendar)?(secs?|seconds|mins?|minutes|h|hrs|hours|days|weeks|months))?"
	)
	place := "(" + machine + "(no|#)?(0?" + digit + "|" + words + ")|(" + ordinal + ")" + machine + ")"
	return "(" + letter + "[ij]?|(" + time + "(on|at|in|for)?)?" + place + time + "?|" + time + digit + "j?)" + unit
}

// constraintColumns follow the jobColumns in a table that is read with its constraints.
func constraintColumns(labels shop.Labels) []tabular.Column {
	return []tabular.Column{
		momentColumn(releaseKey,
			"released?",
			"ready|available|availability|arrival|earliest(start)?|(start)?(notbefore|noearlierthan)|r[ij]"),
		momentColumn(deadlineKey,
			"deadline",
			"due|latest(end|finish|completion)|(must)?(finish|end|done|complete)by|(finish|end)?(notafter|nolaterthan)|d[ij]"),
		momentColumn(m1StartKey, fixedStart("1", labels.M1)...),
		momentColumn(m2StartKey, fixedStart("2", labels.M2)...),
		{Name: afterKey, Holds: tabular.Lists, Optional: true, Headers: tabular.Headers(
			`after\d*`,
			"((starts?|comes|must(start|come))?after|predecessors?|preds?|precededby|dependson|dependenc(y|ies)|"+
				`follows|prerequisites?|waitsfor|(is)?blockedby)(jobs?|tasks?|ids?)?\d*|inwardissuelinkblocks`)},
		{Name: lateCostKey, Optional: true, Headers: tabular.Headers("latecost(per(hour|day|week|month|unit))?")},
	}
}

// momentColumn lets each pattern end as in "Release date", "Due by" or "Deadline week".
func momentColumn(key timeKey, patterns ...string) tabular.Column {
	for i, pattern := range patterns {
		patterns[i] = "(" + pattern + ")(on|at|by|from|in)?(dates?|times?|minutes?|hours?|days?|weeks?|months?)?"
	}
	return tabular.Column{Name: key.String(), Holds: tabular.Moments, Optional: true, Headers: tabular.Headers(patterns...)}
}

// fixedStart calls a machine by its number or by its label. A header that says "actual" wins over one that does not.
func fixedStart(n, label string) []string {
	machine := "(" + strings.Join(append(labelKeysOf(label), "(m|machine|stage)"+n), "|") + ")"
	const fixed, start = "(fixed|actual|true)", "(start(s|ed)?)"
	plain := "(" + machine + start + "|" + start + "(on|of)?" + machine + "|start" + n + ")"
	return []string{fixed + plain + "|" + plain + fixed + "|" + machine + fixed + start, plain}
}

// scheduleColumns are the id, and then the start and the end on each machine, which may go
// by its label. With a calendar they may hold dates, and each has a twin further on: the
// column of dates that CSV has beside the numbers. Last come the crews of each machine that has several.
func scheduleColumns(in shop.Instance) []tabular.Column {
	columns := []tabular.Column{
		ids,
		startColumn("1", in.Labels.M1), endColumn("1", in.Labels.M1),
		startColumn("2", in.Labels.M2), endColumn("2", in.Labels.M2),
	}
	for i := 0; i < len(pieceKeys) && in.Calendar != nil; i++ {
		key := pieceKeys[i]
		column, dated := &columns[1+i], tabular.Headers(tabular.Squeeze(key)+"date")
		column.Holds, column.Headers = tabular.Moments, append(column.Headers, dated...)
		columns = append(columns, tabular.Column{Name: key + "_date", Holds: tabular.Moments, Optional: true, Headers: dated})
	}
	for _, m := range withCrews(in) {
		headers := tabular.Headers(fmt.Sprintf("(m|machine|stage)%dcrew", m.Number()))
		headers = append(headers, labelHeaders(in.Labels.Machine(m.Number()), "crew")...)
		columns = append(columns, tabular.Column{Name: crewKeys[m], Optional: true, Headers: headers})
	}
	return columns
}

func isEndColumn(column int) bool { return column%2 == 0 }

// startColumn takes a bare "M1" only for want of a better header: it may be the job's length.
func startColumn(n, label string) tabular.Column {
	machine := "(m|machine|stage)" + n
	headers := tabular.Headers(machine+"start|start(on)?"+machine+"|(start|s)"+n, "m"+n)
	headers = append(headers, labelHeaders(label, "(starts?|begins?|from)")...)
	return tabular.Column{Name: "m" + n + "_start", Holds: tabular.Times, Headers: headers}
}

func endColumn(n, label string) tabular.Column {
	machine := "(m|machine|stage)" + n
	headers := tabular.Headers(machine + "(end|finish)|(end|finish)(on)?" + machine + "|(end|c)" + n)
	headers = append(headers, labelHeaders(label, "(ends?|finish|until|to)")...)
	return tabular.Column{Name: "m" + n + "_end", Holds: tabular.Times, Optional: true, Headers: headers}
}

// labelKeysOf returns how a header may have a machine's label: "Crew #1", or else "Crew 1".
func labelKeysOf(label string) []string {
	whole := tabular.Squeeze(label)
	keys := slices.Compact([]string{whole, strings.NewReplacer("#", "", "%", "").Replace(whole)})
	return slices.DeleteFunc(keys, func(key string) bool { return key == "" })
}

func labelHeaders(label, event string) (headers []*regexp.Regexp) {
	for _, name := range labelKeysOf(label) {
		headers = append(headers, tabular.Headers("("+name+event+"|"+event+"(on|of)?"+name+")(date)?")...)
	}
	return headers
}
