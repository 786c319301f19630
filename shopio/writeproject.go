package shopio

import (
	"iter"
	"slices"
	"strconv"
	"strings"
	"time"

	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/input/settings"
	"example.com/f2rp/internal/input/tabular"
	"example.com/f2rp/internal/input/timeline"
	"example.com/f2rp/internal/text/calendar"
	"example.com/f2rp/shop"
)

// project is a config on its way to a file. Its rows are the same in TOML, JSON and a workbook.
type project struct {
	Config
	line  timeline.Timeline
	plan  *timeline.Plan
	typed map[timeSlot]literal.Time // the dates
}

// timeSlot is a time of an instance: its key, and the index of its job, delivery or stop.
type timeSlot struct {
	key   timeKey
	index int
}

func projectOf(config Config) project {
	m1, m2 := config.Instance.Loads()
	p := project{config, timeline.Of(config.Instance), &timeline.Plan{Work: m1 + m2}, map[timeSlot]literal.Time{}}
	if config.kept == nil {
		return p
	}
	keep := func(t typedTime, index int) {
		if t.value.IsDate() {
			p.typed[timeSlot{t.key, index}] = t.value
		}
	}
	c := &config.kept.constraints
	keep(c.now, 0)
	for _, t := range c.jobTimes {
		keep(t.typedTime, int(t.job))
	}
	for i, delivery := range c.deliveries {
		keep(delivery.time, i)
	}
	for i, stop := range c.downtime {
		keep(stop.start, i)
		keep(stop.end, i)
	}
	return p
}

// date returns the date that was typed for a time, and its ticks, if there was one.
func (p project) date(key timeKey, index int) (cell, int64, bool) {
	t, isTyped := p.typed[timeSlot{key, index}]
	ticks, _, err := p.line.Read(t, key.role())
	return date(t.String()), ticks, isTyped && err == nil
}

// time returns a time as it was typed, unless the instance has been changed since.
func (p project) time(key timeKey, index int, ticks int64) cell {
	if typed, own, ok := p.date(key, index); ok && own == ticks {
		return typed
	}
	c := number(p.Instance.TimeScale, ticks)
	if value, _ := literal.ParseTime(c.text); key != nowKey && p.line.Clock.Dated() {
		if _, question := p.line.Question(value, ticks, p.plan); question != nil {
			c.unit = unitInPlural(p.Instance.Calendar.Unit)
		}
	}
	return c
}

// job returns a cell for each of allJobKeys. That for after is left empty.
func (p project) job(j int) []cell {
	in := p.Instance
	time, units, job, constraints := in.TimeScale, in.ResourceScale, in.Jobs[j], in.Constraints.Of(j)
	row := []cell{word(in.JobID(j)), number(time, job.P), number(time, job.Q), number(units, job.Alpha), number(units, job.Beta)}
	for i, key := range jobTimeKeys {
		var c cell
		if ticks := jobTimeKinds[i].Time(&constraints); ticks != nil {
			c = p.time(key, j, *ticks)
		} else if typed, own, ok := p.date(key, j); ok && own == 0 && key == releaseKey {
			c = typed
		}
		row = append(row, c)
	}
	if row = append(row, cell{}, cell{}); constraints.LateCost != 0 {
		row[lateCostColumn] = number(in.Constraints.CostScale, constraints.LateCost)
	}
	return row
}

func (p project) delivery(i int) []cell {
	delivery := p.Instance.Constraints.Deliveries[i]
	return []cell{p.time(deliveryKey, i, delivery.Time), number(p.Instance.ResourceScale, delivery.Amount)}
}

func (p project) stop(i int) []cell {
	stop := p.Instance.Constraints.Downtime[i]
	start, startTicks, hasStart := p.date(stopStartKey, i)
	end, endTicks, hasEnd := p.date(stopEndKey, i)
	if isIdle := hasStart && hasEnd && startTicks == endTicks && stop.End == 0; !isIdle {
		start, end = p.time(stopStartKey, i, stop.Start), p.time(stopEndKey, i, stop.End)
	}
	return []cell{number(0, int64(stop.Machine)), start, end}
}

// settings returns the value of each of settingFields that is set, by its key. A list has several cells.
func (p project) settings() map[string][]cell {
	in, options := p.Instance, p.Options
	values := map[string][]cell{}
	set := func(key string, isSet bool, value ...cell) {
		if isSet {
			values[key] = value
		}
	}
	set("name", true, word(in.Name))
	set(poolKey, true, number(in.ResourceScale, in.InitialResource))
	now := p.time(nowKey, 0, in.Constraints.Now)
	set("now", in.Constraints.Now != 0 || now.isDate, now)
	for i, label := range labelFields(&in.Labels) {
		set("labels."+labelKeys[i], *label != "", word(*label))
	}
	for i, key := range labelKeys[:2] {
		set("crews."+key, in.Constraints.Crews.Several(), number(0, int64(in.Constraints.Crews.On(i+1))))
	}
	if c := in.Calendar; c != nil {
		start := strings.TrimSuffix(c.Start.Format(literal.DateTime), "T00:00:00")
		if zone, _ := c.Start.Zone(); zone == "" {
			start = c.Start.Format(time.RFC3339Nano)
		}
		set("calendar.start", true, date(start))
		set("calendar.unit", true, word(string(c.Unit)))
		set("calendar.weekend", len(c.Workdays) > 0, weekendOf(c)...)
		set("calendar.hours", len(c.Shifts) > 0, hoursOf(c)...)
	}
	set("solve.mode", options.Mode != 0, word(options.Mode.String()))
	set("solve.engine", options.Engine != 0, word(options.Engine.String()))
	set("solve.time_limit", options.TimeLimit != 0, word(options.TimeLimit.String()))
	set("solve.gap", options.GapLimit != 0, percent(options.GapLimit))
	set("solve.stable", options.Stable != 0, percent(options.Stable))
	set("solve.workers", options.Workers != 0, number(0, int64(options.Workers)))
	set("solve.seed", options.Seed != 0, number(0, options.Seed))
	set("solve.memory_limit", options.MemoryLimit != 0, number(0, options.MemoryLimit))
	set("solve.encoding", options.Encoding != 0, word(options.Encoding.String()))
	set("solve.plain_model", options.PlainModel, decimal("true"))
	set("solve.cold", options.Cold, decimal("true"))
	set("solve.method", options.Method != 0, word(options.Method.String()))
	return values
}

func percent(share float64) cell { return word(strconv.FormatFloat(100*share, 'g', 15, 64) + "%") }

func weekendOf(c *shop.Calendar) (days []cell) {
	for _, day := range []time.Weekday{1, 2, 3, 4, 5, 6, 0} {
		if !calendar.Works(c, day) {
			days = append(days, word(day.String()[:3]))
		}
	}
	return days
}

func hoursOf(c *shop.Calendar) (shifts []cell) {
	clock := func(d time.Duration) string { return time.Time{}.Add(d).Format("15:04") }
	for _, shift := range c.Shifts {
		shifts = append(shifts, word(clock(shift.From)+"-"+strings.Replace(clock(shift.To), "00:00", "24:00", 1)))
	}
	return shifts
}

// sheets are those of a workbook that is a whole instance.
func (p project) sheets() []sheet {
	c := p.Instance.Constraints
	jobs := helpedSheet(jobsName, jobFields, p.jobRows)
	jobs.textColumns = []int{idColumn, afterColumn}
	jobs.header = appendExtraHeaders(jobs.header, p.Extra)
	settings := helpedSheet(settingsName, settingColumns, p.settingRows)
	settings.widths = []float64{24, 28, 86}
	for _, unit := range timeUnits {
		settings.choices = append(settings.choices, string(unit))
	}
	settings.choiceRow = slices.IndexFunc(settingFields, func(f field) bool { return f.key == "calendar.unit" })
	return []sheet{
		jobs,
		helpedSheet(deliveriesName, deliveryFields, numberedRows(len(c.Deliveries), p.delivery)),
		helpedSheet(downtimeName, downtimeFields, numberedRows(len(c.Downtime), p.stop)),
		helpedSheet(holidaysName, holidayFields, p.holidayRows),
		settings,
	}
}

func helpedSheet(name string, fields []field, rows iter.Seq[[]cell]) sheet {
	var help []cell
	for _, f := range fields {
		help = append(help, cell{text: f.help, isProse: true, look: look{isHelp: true}})
	}
	return sheet{name: name, above: [][]cell{help}, header: headersOf(fields), rows: rows, forPeople: true}
}

func numberedRows(count int, row func(int) []cell) iter.Seq[[]cell] {
	return func(yield func([]cell) bool) {
		for i := range count {
			if !yield(row(i)) {
				return
			}
		}
	}
}

func (p project) jobRows(yield func([]cell) bool) {
	names, quoted := guardedNames(p.Instance), quotesAfter(p.Instance)
	for j := range p.Instance.Jobs {
		row := p.job(j)
		if row[idColumn], row[afterColumn] = names(j), afterCell(p.Instance, j, quoted); !yield(appendExtra(row, p.Extra, j)) {
			return
		}
	}
}

// holidayRows has a row for each run of days.
func (p project) holidayRows(yield func([]cell) bool) {
	var days []time.Time
	if c := p.Instance.Calendar; c != nil {
		days = c.Holidays
	}
	for len(days) > 0 {
		run := 1
		for run < len(days) && days[run].Equal(days[0].AddDate(0, 0, run)) {
			run++
		}
		row := []cell{date(days[0].Format(time.DateOnly)), date(days[run-1].Format(time.DateOnly))}
		if days = days[run:]; !yield(row[:min(run, 2)]) {
			return
		}
	}
}

func (p project) settingRows(yield func([]cell) bool) {
	values := p.settings()
	values["format"] = []cell{number(0, settings.Format)}
	for _, f := range settingFields {
		cells, isSet := values[f.key]
		var texts []string
		for _, c := range cells {
			texts = append(texts, c.text)
		}
		value := word(strings.Join(texts, ", "))
		if len(cells) == 1 && f.key != "solve.seed" { // which may have more digits than a spreadsheet keeps
			value = cells[0]
		} else if isSet && len(cells) == 0 {
			value = word("none")
		}
		if (isSet || f.help != "") && !yield([]cell{word(f.header), value, {text: f.help, isProse: true, look: look{isHelp: true}}}) {
			return
		}
	}
}

// appendExtraHeaders adds those of the user's own columns. One that could be taken for ours says that it is not.
func appendExtraHeaders(header []string, extra []Column) []string {
	ours := slices.Clone(header)
	for _, column := range extra {
		if header = append(header, column.Header); tabular.IsAmong(column.Header, ours) {
			header[len(header)-1] += " - not used"
		}
	}
	return header
}

// appendExtra adds a job's own values, each as the number or the date that it is.
func appendExtra(row []cell, extra []Column, j int) []cell {
	for _, column := range extra {
		var c cell
		if j < len(column.Values) {
			c = prose(column.Values[j])
		}
		if d, err := literal.ParseDecimal(c.text); err == nil && d.Places.Format(d.Units) == c.text {
			c = decimal(c.text)
		} else if t, err := literal.ParseDate(c.text); err == nil && t.String() == c.text {
			c = date(c.text)
		}
		row = append(row, c)
	}
	return row
}
