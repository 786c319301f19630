package chart

import (
	"cmp"
	"slices"
	"strings"

	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/text/plain"
)

// mark is a sign in a text chart, with a text that follows it where there is room.
type mark struct {
	time       int64
	sign, text string
}

// namedMarks are a line of a text chart.
type namedMarks struct {
	name  string
	marks []mark
}

// marks returns the lines that go above and below the machines. They leave out what lies past the makespan.
func (t textChart) marks() (above, below []namedMarks) {
	c := t.in.Constraints
	var now, releases, fixed, deadlines, deliveries []mark
	if c.Now > 0 {
		now = []mark{{c.Now, "v", t.clock.StartText(c.Now)}}
	}
	for j, job := range c.Jobs {
		if job.Release > 0 {
			releases = append(releases, mark{job.Release, ">", t.name(j)})
		}
		for _, m := range constraint.Machines {
			if start := constraint.Fixed(t.in, j, m); start != nil && *start >= c.Now {
				fixed = append(fixed, mark{*start, "*", t.name(j)})
			}
		}
		if job.Deadline != nil {
			deadlines = append(deadlines, mark{*job.Deadline, "<", t.name(j)})
		}
	}
	for _, a := range arrivals(c.Deliveries, func(time int64) int64 { return time }) {
		deliveries = append(deliveries, mark{a.first, "+", t.in.ResourceScale.Format(a.amount)})
	}
	above = t.inView([]namedMarks{{"now", now}, {"release", releases}, {"fixed", fixed}})
	return above, t.inView([]namedMarks{{"deadline", deadlines}, {"delivery", deliveries}})
}

func (t textChart) inView(lines []namedMarks) []namedMarks {
	for i, line := range lines {
		lines[i].marks = slices.DeleteFunc(line.marks, func(m mark) bool { return m.time > t.makespan })
	}
	return slices.DeleteFunc(lines, func(line namedMarks) bool { return len(line.marks) == 0 })
}

// markLine writes each sign in its column. A text goes after its sign, or before
// the last sign if the line ends too soon. Signs that share a column have no text.
func (t textChart) markLine(marks []mark) string {
	slices.SortStableFunc(marks, func(a, b mark) int { return cmp.Compare(a.time, b.time) })
	var line strings.Builder
	used := 0
	for i, m := range marks {
		at, next := t.column(m.time), t.columns+2
		if i+1 < len(marks) {
			next = t.column(marks[i+1].time)
		}
		if at < used {
			continue
		}
		before, after := "", fitLabel(m.text, next-at-2)
		if width := plain.Width(m.text); after != m.text && i+1 == len(marks) && at-used > width {
			before, after = m.text, ""
		}
		line.WriteString(strings.Repeat(" ", at-used-plain.Width(before)) + before + m.sign + after)
		used = at + 1 + plain.Width(after)
	}
	return line.String()
}
