package shopio

import (
	"slices"

	"example.com/f2rp/internal/input/tabular"
)

// This file is the layout of a workbook that is a whole instance. Each sheet has
// a line of help above each header. Its words are part of format 1.

// field is a column of such a workbook, or a row of its settings.
type field struct {
	key    string // as in TOML
	header string
	help   string
}

// The sheets.
const jobsName, deliveriesName, downtimeName, holidaysName, settingsName = "Jobs", "Deliveries", "Downtime", "Holidays", "Settings"

// jobFields are in the order of allJobKeys.
var jobFields = []field{
	{"id", "Job", "A different name for each. Add columns of your own on the right."},
	{"p", "Stage 1 time", "How long the first stage takes, in the unit of time on Settings."},
	{"q", "Stage 2 time", "How long the second stage takes. It follows the first."},
	{"alpha", "Takes", "What the job takes from the pool when its first stage starts."},
	{"beta", "Gives back", "What it gives to the pool when its second stage ends."},
	{"release", "Earliest start", "Optional. It starts on this date or later."},
	{"deadline", "Deadline", "Optional. It ends on this date or sooner."},
	{"m1_start", "Stage 1 fixed start", "Optional. The day on which its first stage began, or must begin."},
	{"m2_start", "Stage 2 fixed start", "Optional. The same for its second stage."},
	{"after", "After", "Optional. Jobs that must end first, with semicolons between them."},
	{lateCostKey, "Late cost", "Optional. It lets the job miss its deadline, at this cost for each unit of time."},
}

var deliveryFields = []field{
	{"time", "When", "The date from which more is in the pool."},
	{"amount", "Amount", "How much is added. It stays in the pool."},
}

var downtimeFields = []field{
	{"machine", "Stage", "Which stage does no work: 1, 2 or both."},
	{"start", "From", "The first day of the stop."},
	{"end", "To", "The last day of the stop."},
}

var holidayFields = []field{
	{"from", "First day", "A day off for both stages, if time is in working days or hours."},
	{"to", "Last day", "Optional. For several days in a row."},
}

var settingColumns = []field{
	{"setting", "Setting", "Leave these names as they are."},
	{"value", "Value", "Only the pool is needed. With no start date, give times as numbers from 0."},
	{"help", "What it means", ""},
}

// settingFields have the table that they belong to before their key. Those with no help are written only if they are set.
var settingFields = []field{
	{"name", "Name", "What the project is called."},
	{poolKey, "Pool at the start", "How much there is at first, such as empty homes."},
	{"labels.m1", "Name of stage 1", "What the first stage is called, such as Demolish."},
	{"labels.m2", "Name of stage 2", "Each job passes through stage 1, and then stage 2."},
	{"labels.resource", "Name of the resource", "What the pool holds, in the plural."},
	{"calendar.start", "Start date", "The first day of the plan."},
	{"calendar.unit", "Unit of time", "What a time of 1 stands for: minute, hour, working-hour, day, working-day, week or month."},
	{"calendar.weekend", "Weekend", "For working days and hours, such as: Fri, Sat. Or: none. If empty, Saturday and Sunday."},
	{"calendar.hours", "Working hours", "For working hours, such as: 08:00-12:00, 13:00-17:00."},
	{"crews.m1", "Crews of stage 1", "How many jobs stage 1 can work on at once. If empty, one."},
	{"crews.m2", "Crews of stage 2", "The same for stage 2."},
	{"now", "Today", "Optional. Nothing starts before this date, except at a fixed start."},
	{"solve.time_limit", "Time limit", "Optional. How long to search, such as 30s or 5m."},
	{"solve.mode", "Mode", "Optional. permutation keeps one order in both stages, and preemptive lets work pause."},
	{"solve.gap", "Gap", ""},
	{"solve.stable", "Stable", ""},
	{"solve.engine", "Engine", ""},
	{"solve.workers", "Workers", ""},
	{"solve.seed", "Seed", ""},
	{"solve.memory_limit", "Memory limit", ""},
	{"solve.encoding", "Encoding", ""},
	{"solve.plain_model", "Plain model", ""},
	{"solve.cold", "Cold", ""},
	{"solve.method", "Method", ""},
	{"format", "f2rp format", "The version of this layout. Leave it as it is."},
}

// column returns the column that a field is read from.
func (f field) column(holds tabular.Content) tabular.Column {
	return tabular.Column{Name: f.key, Holds: holds, Headers: tabular.Headers(tabular.Squeeze(f.header), f.key)}
}

// preferProjectHeaders lets the layout's own headers win over any column that the user has added.
func preferProjectHeaders(columns []tabular.Column) {
	for c, column := range columns {
		columns[c].Headers = slices.Concat(tabular.Headers(tabular.Squeeze(jobFields[c].header)), column.Headers)
	}
}
