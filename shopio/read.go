package shopio

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/document"
	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/input/tabular"
	"example.com/f2rp/shop"
)

// Config is an instance with the options that its file gives for solving it.
type Config struct {
	Instance shop.Instance
	Options  shop.Options // from the [solve] table; zero where it is silent
	JobsFile string       // the path of the table that jobs_file names, if any
	Sheet    string       // the sheet that held the jobs, if they were in a workbook

	// Reading says in one line how a table was read: which column became what. It
	// is empty if the jobs were not in a table.
	Reading string
	// Notes say what was left out, changed or assumed in the table or in a date,
	// and so could change the answer. Show them with it.
	Notes []string

	// Extra is the user's own columns: those that a table has beside the ones that
	// were read, with [ReadOptions.Keep], or what the jobs have under the key extra.
	Extra []Column

	kept *draft // with ReadOptions.Keep
}

// Column is a column of the user's own, which plays no part in a plan.
type Column struct {
	Header string
	Values []string // by job; a number is plain, and a date is in ISO 8601
}

// ReadOptions supply what a file leaves open. The zero value suits most files.
type ReadOptions struct {
	// InitialResource is V as a decimal, such as "12.5", or "12,5" if that is the
	// DecimalMark. It overrides the file's. A table has no place for V, and needs it.
	InitialResource string
	// ResourceOptional lets V be left out. It is then zero.
	ResourceOptional bool

	// Sheet names the sheet of a workbook. It may be empty if only one sheet has the columns.
	Sheet string
	// Columns maps the name of a column, such as "alpha", to its header in a table,
	// or to its position from 1, such as "#2". Two names may share a column.
	Columns map[string]string
	// DecimalMark is '.' or ',', for a table whose numbers do not show which it is.
	DecimalMark rune
	// Alpha and Beta are decimals for every job of a table that has no such column.
	Alpha, Beta string
	// Constraints makes side constraints of a table's columns release, deadline, after,
	// m1_start, m2_start and late_cost. So does naming any of them in Columns.
	Constraints bool
	// Keep keeps what an instance has no place for: [Config.Extra], [Config.Cells],
	// and for [Config.WriteProject] each date as it was typed.
	Keep bool

	// OpenJobsFile, if set, gives the content of the table that jobs_file names, in place of the disk.
	OpenJobsFile func(path string) (io.Reader, error)

	// ExactIDs makes J1, J2, ... in a schedule unknown jobs, unless the instance
	// has those ids. See [ReadSchedule].
	ExactIDs bool
	// ScheduleMode is the mode of a schedule whose table has no ends. If it is
	// preemptive, an operation pauses for downtime. Otherwise each runs unbroken.
	ScheduleMode shop.Mode
	// OldPlan says that a schedule is to be planned again. If it was made under
	// another calendar, its dates then count, and not its numbers.
	OldPlan bool
}

// amount reads a decimal that an option gives.
func (o ReadOptions) amount(what, text string) (literal.Decimal, error) {
	value, err := literal.ParseMarked(strings.TrimSpace(text), o.DecimalMark)
	if strings.HasPrefix(strings.TrimSpace(text), "+") {
		err = literal.ErrSigned
	}
	if err != nil {
		return value, fmt.Errorf("%s is %s; %w", what, input.Quote(text), err)
	}
	return value, nil
}

func (o ReadOptions) table(flags tabular.Flags) tabular.Options {
	return tabular.Options{Sheet: o.Sheet, Columns: o.Columns, DecimalMark: o.DecimalMark, Flags: flags}
}

func (o ReadOptions) jobsTable() (tableRequest, error) {
	flags := tabular.Flags{Sheet: "--sheet", Columns: "--columns", Decimal: "--decimal"}
	request := tableRequest{Options: o.table(flags), constraints: o.Constraints}
	request.KeepExtra = o.Keep
	for c, text := range [4]string{2: o.Alpha, 3: o.Beta} {
		if text == "" {
			continue
		}
		value, err := o.amount(quantities[c], text)
		if err != nil {
			return request, err
		}
		request.fixed[c] = &value
	}
	return request, nil
}

// ReadConfig reads an instance, and any options beside it, from a file. The
// format comes from the extension, or else from the content.
func ReadConfig(path string, options ReadOptions) (Config, error) {
	file, err := input.Open(path)
	if err != nil {
		return Config{}, err
	}
	return readConfig(file, options)
}

// DecodeConfig is [ReadConfig] for content that comes from r. The name stands in
// for the path: in messages, for the format, and to find a jobs_file.
func DecodeConfig(r io.Reader, name string, options ReadOptions) (Config, error) {
	file, err := input.Read(r, name)
	if err != nil {
		return Config{}, err
	}
	return readConfig(file, options)
}

func readConfig(file *input.File, options ReadOptions) (Config, error) {
	if mark := options.DecimalMark; mark != 0 && mark != '.' && mark != ',' {
		return Config{}, errors.New("the decimal mark must be a point or a comma")
	}
	base := filepath.Base(file.Name)
	d := draft{name: strings.TrimSuffix(base, filepath.Ext(base)), file: document.Reader{File: file}, source: file, openJobs: options.OpenJobsFile}
	request, err := options.jobsTable()
	if err != nil {
		return Config{}, err
	}
	if d.keeps = options.Keep; d.keeps {
		file.RemarksAt = map[input.Spot][]string{}
	}
	if file.IsTable() {
		err = d.readBook(request)
	} else {
		err = d.readDocument(request)
	}
	if err != nil {
		return Config{}, err
	}
	return d.config(options)
}

// config finishes a draft that has been read.
func (d *draft) config(options ReadOptions) (_ Config, err error) {
	file := d.file.File
	switch {
	case options.InitialResource != "":
		if d.pool, err = options.amount("the initial resource", options.InitialResource); err != nil {
			return Config{}, err
		}
	case d.hasPool || options.ResourceOptional:
	case d.isProject:
		file.AddField(0, poolKey, `the sheet "Settings" does not say how large the pool is; fill in "Pool at the start"`)
	case file.IsTable():
		file.AddField(0, poolKey, "a table does not say how large the pool is; "+
			"give it with --initial-resource V, or name the table as jobs_file in a TOML instance")
	default:
		file.AddField(1, poolKey, "the key initial_resource is missing; add it, or give --initial-resource V")
	}
	config := Config{Options: d.options, JobsFile: d.jobsFile, Extra: d.extra}
	d.round()
	if d.table != nil {
		config.Sheet, config.Reading = d.table.SheetName(), d.reading()
	}
	if d.keeps {
		config.kept = d
	} else {
		d.table, d.jobRows = nil, nil // their memory is free for the check of the ids
	}
	config.Instance = d.finish()
	config.Notes = d.source.Notes("")
	if d.source != file { // notes go under the name of the file that has the jobs
		config.Notes = append(config.Notes, file.Notes(" of the instance")...)
		return config, errors.Join(file.Err(), d.source.Err())
	}
	return config, file.Err()
}
