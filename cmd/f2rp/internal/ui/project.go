package ui

import (
	"cmp"
	"context"
	"errors"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/input/settings"
	"example.com/f2rp/internal/input/tabular"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/shop"
	"example.com/f2rp/shopio"
)

const (
	jobsSheet, downtimeSheet, settingsSheet = "Jobs", "Downtime", "Settings"
	poolKey                                 = "initial_resource"
	// firstLine is the line that the reader gives to row 0 of a sheet.
	firstLine = 2

	defaultTimeLimit = 10 * time.Second
)

// project is what the page holds. One that is too long to edit has Files in place of sheets,
// and its settings are then only the pool, the crews and the time limit.
type project struct {
	tabular.Grids
	Files []File `json:"files,omitempty"`
}

// reading is a project that has been read.
type reading struct {
	shopio.Config
	jobLines, stopLines []int // nil for Files
}

func (p project) read() (r reading, err error) {
	if strings.HasPrefix(strings.TrimSpace(p.Settings[poolKey]), "+") {
		return r, atSetting(poolKey, errors.New("give the whole pool, with no plus sign; to try more, use What if"))
	}
	if p.Files == nil {
		r.Config, r.jobLines, r.stopLines, err = shopio.DecodeGrids(p.withoutTotals())
	} else {
		r.Config, err = p.readFiles()
	}
	if err != nil {
		return r, err
	}
	if err := constraint.CheckMode(r.Instance, r.Options.Mode); err != nil {
		return r, atSetting("solve.mode", errors.New("with several crews, each stage has its own order and work cannot pause"))
	}
	return r, r.Options.Validate()
}

// jobs returns the index of the sheet of jobs, or -1.
func (p project) jobs() int {
	return slices.IndexFunc(p.Sheets, func(g tabular.Grid) bool { return g.Use == jobsSheet })
}

// totalsRow returns the last row of the jobs if it is named as a total, or else -1.
func (p project) totalsRow() int {
	if p.jobs() < 0 {
		return -1
	}
	g := p.Sheets[p.jobs()]
	last := len(g.Rows) - 1
	if at, isNamed := g.Columns["id"]; isNamed && last > 0 && at >= 0 && at < len(g.Rows[last]) && tabular.IsSummary(g.Rows[last][at]) {
		return last
	}
	return -1
}

// withoutTotals leaves that row out. The reader would refuse it after any edit, since its sums are no formulas here.
func (p project) withoutTotals() tabular.Grids {
	if row := p.totalsRow(); row >= 0 {
		p.Sheets = slices.Clone(p.Sheets)
		p.Sheets[p.jobs()].Rows = p.Sheets[p.jobs()].Rows[:row]
	}
	return p.Grids
}

var decimalComma = regexp.MustCompile(`^\d+,\d+$`)

// hasDecimalCommas reports whether the times of the jobs, which must have been read, are written with them.
func (p project) hasDecimalCommas() bool {
	g := p.Sheets[p.jobs()]
	return p.Decimal == "comma" || p.Decimal == "" && slices.ContainsFunc(g.Rows, func(row []string) bool {
		return slices.ContainsFunc(row, func(text string) bool {
			return decimalComma.MatchString(text) && len(text)-strings.Index(text, ",") != 4
		})
	})
}

func (p project) readFiles() (shopio.Config, error) {
	config, err := decode(p.Files, shopio.ReadOptions{InitialResource: p.Settings[poolKey], ResourceOptional: true})
	if err != nil {
		return config, err
	}
	if p.Settings[poolKey] == "" {
		return config, atSetting(poolKey, errors.New("say how large the pool is"))
	}
	if config.Instance.Constraints.Crews, err = settings.ParseCrews(cmp.Or(p.Settings["crews.m1"], "1") + "," + cmp.Or(p.Settings["crews.m2"], "1")); err != nil {
		return config, atSetting("crews.m1", errors.New("expected a whole number from 1 for each stage"))
	}
	config.Options.TimeLimit, err = literal.ParseDuration(cmp.Or(p.Settings["solve.time_limit"], defaultTimeLimit.String()))
	return config, atSetting("solve.time_limit", err)
}

func atSetting(key string, err error) error {
	if err == nil {
		return nil
	}
	return input.Problem{Place: settingsSheet, Sheet: settingsSheet, Field: key, Message: err.Error()}
}

// decode reads the first file. A jobs_file that it names must be among the others, and is never looked for on disk.
func decode(files []File, options shopio.ReadOptions) (shopio.Config, error) {
	if len(files) == 0 {
		return shopio.Config{}, errors.New("no file was given")
	}
	options.Keep, options.OpenJobsFile = true, func(path string) (io.Reader, error) {
		name := path[strings.LastIndexAny(path, `/\`)+1:]
		for _, f := range files[1:] {
			if f.Name == name {
				return f.content(), nil
			}
		}
		return nil, errors.New("it needs " + input.Quote(name) + "; choose or drop the two files together")
	}
	if file, err := input.Read(files[0].content(), files[0].Name); err == nil && file.IsTable() {
		options.Constraints = true
	}
	return shopio.DecodeConfig(files[0].content(), filepath.Base(files[0].Name), options)
}

// options returns those of a search.
func (r reading) options() shop.Options {
	options := r.Options
	options.TimeLimit = cmp.Or(options.TimeLimit, defaultTimeLimit)
	return options
}

// labelled returns the instance with a planner's words for whatever has no name.
func labelled(in shop.Instance) shop.Instance {
	in.Labels.M1, in.Labels.M2 = cmp.Or(in.Labels.M1, "Stage 1"), cmp.Or(in.Labels.M2, "Stage 2")
	return in
}

// place is a cell, or on the sheet of settings a setting. A row of -1 is the whole sheet, and no field the whole row.
type place struct {
	Sheet string `json:"sheet"`
	Row   int    `json:"row"`
	Field string `json:"field"`
}

// remark is a problem, or how a cell was read.
type remark struct {
	place
	Text string `json:"text"`
}

// verdict says how a project was read.
type verdict struct {
	Problems []remark `json:"problems"`
	Readings []remark `json:"readings"` // of the cells that do not plainly say what was read
	Notes    []string `json:"notes"`
	JobRows  []int    `json:"jobRows"`
	Jobs     int      `json:"jobs"`
}

func check(_ context.Context, asked request, out *reply) error {
	r, err := asked.Project.read()
	v := verdict{Problems: problemsOf(err), Readings: []remark{}, Notes: []string{}, JobRows: r.jobRows(), Jobs: len(r.Instance.Jobs)}
	for _, note := range r.Notes {
		isShownByHeader := strings.HasPrefix(note, "columns not used") && asked.Project.Files == nil
		if err == nil && !isShownByHeader { // a problem can give rise to false notes
			v.Notes = append(v.Notes, inPageWords(note))
		}
	}
	if row := asked.Project.totalsRow(); row >= 0 {
		const text = "the last row is left out as a total; if it is a job, put an apostrophe before its name"
		v.Notes, v.Readings = append(v.Notes, text), append(v.Readings, remark{place{jobsSheet, row, ""}, text})
	}
	if err != nil || asked.Project.Files != nil {
		return send(out, v)
	}
	for cell := range r.Cells() {
		if cell.Value == cell.Text && cell.Notes == nil {
			continue
		}
		text := "Read as " + cmp.Or(cell.Value, "nothing")
		for _, note := range cell.Notes {
			text += "; " + note
		}
		v.Readings = append(v.Readings, remark{place{jobsSheet, cell.Row - firstLine, cell.Field}, text})
	}
	return send(out, v)
}

func (r reading) jobRows() []int {
	rows := make([]int, len(r.jobLines))
	for j, line := range r.jobLines {
		rows[j] = line - firstLine
	}
	return rows
}

func problemsOf(err error) []remark {
	problems := []remark{}
	for _, part := range input.Split(err) {
		p, isPlaced := errors.AsType[input.Problem](part)
		at := place{p.Sheet, max(-1, p.Line-firstLine), p.Field}
		switch {
		case !isPlaced:
			p.Message = strings.TrimPrefix(part.Error(), "project: ")
		case p.Field == poolKey && p.Line == 0 && p.Place != settingsSheet:
			at.Sheet, p.Message = settingsSheet, "say how much is in the pool at the start"
		case strings.HasPrefix(p.Message, "the calendar has no unit"):
			at, p.Message = place{settingsSheet, -1, "calendar.unit"}, "choose the unit of time that goes with the start date"
		case strings.HasPrefix(p.Message, "the calendar has no start"):
			at, p.Message = place{settingsSheet, -1, "calendar.start"}, "give the date on which work can start, such as 2027-03-01"
		}
		problems = append(problems, remark{at, inPageWords(p.Message)})
	}
	return problems
}

var (
	fieldFirst = regexp.MustCompile(`^[a-z][a-z0-9_.]* is (empty|"|\d)`)
	rowOfSheet = regexp.MustCompile(`row (\d+) of "(\w+)"`)
	lengthKey  = regexp.MustCompile(`(^|[:,] |and )([pq]) (on row|is in|in) `)
	fieldWords = strings.NewReplacer(
		` on the sheet "Settings"`, "", "m1_start", "the first stage's start", "m2_start", "the second stage's start",
		" (type two, since a spreadsheet drops the first)", "", "after names", "this names",
		"the m1_start", "the first stage's start", "the m2_start", "the second stage's start", "late_cost", "late cost", "release on", "earliest start on",
		"the id ", "the name ", "own id", "own name", "after runs", "this runs", "past the limit of 2^53", "too large", "fit the limit of 2^53", "fit",
		`the units "working-day" and "working-hour"`, "working days and working hours", "is released", "may start",
		"the instance's", "the project's", "\x00p", "the first stage's time", "\x00q", "the second stage's time",
	)
)

// inPageWords rewrites a reader's message for one who sees it at its cell, and counts the rows as the page does.
func inPageWords(message string) string {
	message = rowOfSheet.ReplaceAllStringFunc(fieldFirst.ReplaceAllString(message, "this is $1"), func(words string) string {
		line, _ := literal.ParseAmount(rowOfSheet.FindStringSubmatch(words)[1]) // digits
		return "row " + shop.Scale(0).Format(line.Units-firstLine+1)
	})
	message = lengthKey.ReplaceAllString(message, "$1\x00$2 $3 ")
	return fieldWords.Replace(message)
}

// edit is a change to a cell or a setting. With no field it takes the row out.
type edit struct {
	place
	Value string `json:"value"`
}
