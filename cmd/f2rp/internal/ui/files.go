package ui

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"html/template"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"example.com/f2rp/cmd/f2rp/internal/chart"
	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/tabular"
	"example.com/f2rp/internal/text/page"
	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
	"example.com/f2rp/shopio"
)

// This file opens and saves.

// mostRows is the longest sheet that the page edits.
const mostRows = 20_000

var errTooLarge = fmt.Errorf("that is more than the %d MB that this page takes; use the command f2rp solve for it", maxUpload>>20)

// opened is what some files held: a project, a plan, or both.
type opened struct {
	Project *project  `json:"project"`
	Plan    *planView `json:"plan"`
	Notes   []string  `json:"notes"`
}

func (s *Server) start(_ context.Context, _ request, out *reply) error {
	blank := shopio.Config{}.Grids()
	blank.Settings, blank.Decimal = map[string]string{}, ""
	return send(out, struct {
		Blank     tabular.Grids `json:"blank"`
		Example   File          `json:"example"`
		First     []File        `json:"first"`
		MaxUpload int           `json:"maxUpload"`
		MostRows  int           `json:"mostRows"`
	}{blank, s.Example, s.First, maxUpload, mostRows})
}

// Check reports why the page could not open the first files, if there are any.
func (s *Server) Check() error {
	if s.First == nil {
		return nil
	}
	_, err := openFiles(s.First, project{})
	return err
}

var flagAdvice = regexp.MustCompile(`,? or give --.*`)

func open(_ context.Context, asked request, out *reply) error {
	o, err := openFiles(asked.Files, asked.Project)
	if err != nil {
		return errors.New(flagAdvice.ReplaceAllString(err.Error(), ""))
	}
	return send(out, o)
}

// openFiles reads a project from some files, and a plan of it. If they hold only a plan, that is of the present project.
func openFiles(given []File, present project) (o opened, err error) {
	var projects, plans []File
	for _, f := range given {
		if len(f.Data) > maxUpload {
			return o, fmt.Errorf("%s: %w", f.Name, errTooLarge)
		}
		own, plan, err := sortOut(f)
		if err != nil {
			return o, err
		}
		projects, plans = append(projects, own...), append(plans, plan...)
	}
	if projects != nil {
		if present, o.Notes, err = openProject(projects); err != nil {
			return o, err
		}
		o.Project = &present
	}
	if plans == nil {
		return o, nil
	}
	if o.Plan, err = openPlan(plans[0], present); err != nil && o.Project != nil {
		o.Notes, err = append(o.Notes, "the plan was not opened: "+err.Error()), nil
	}
	return o, err
}

// savedInPage is how a page that was saved here holds its project and its plan.
var savedInPage = regexp.MustCompile(`(?s)<script type="application/json" id="f2rp-(project|plan)">(.*?)</script>`)

// sortOut says whether a file holds a project, a plan or both.
func sortOut(f File) (projects, plans []File, err error) {
	if strings.EqualFold(filepath.Ext(f.Name), ".html") {
		parts := savedInPage.FindAllSubmatch(f.Data, 2)
		if len(parts) < 2 {
			return nil, nil, errors.New(f.Name + ": this page was not saved here, and holds no project; open the workbook that it was made from")
		}
		return []File{{"project.json", parts[0][2]}}, []File{{"plan.json", parts[1][2]}}, nil
	}
	file, err := input.Read(f.content(), f.Name)
	if err != nil {
		return nil, nil, err
	}
	var result struct{ Status, Schedule json.RawMessage }
	isPlan, isProject := file.Format == input.JSON && json.Unmarshal(file.Data, &result) == nil && result.Status != nil, false
	if file.Format == input.XLSX {
		book, err := tabular.Open(file)
		if err != nil {
			return nil, nil, err
		}
		isPlan, isProject = book.Has("Summary") && book.Has("Schedule"), book.Has(settingsSheet)
	}
	if isPlan {
		plans = []File{f}
	}
	if isProject || !isPlan {
		projects = []File{f}
	}
	return projects, plans, nil
}

// openProject shows a table as the user has it, and anything else in the layout of a project.
func openProject(files []File) (p project, notes []string, err error) {
	isTable := func(f File) bool {
		file, err := input.Read(f.content(), f.Name)
		return err == nil && file.IsTable()
	}
	if i := slices.IndexFunc(files, func(f File) bool { return !isTable(f) }); i > 0 {
		files[0], files[i] = files[i], files[0]
	}
	if len(files) > 2 || len(files) == 2 && isTable(files[0]) {
		return p, nil, errors.New("those are several projects; open one at a time")
	}
	config, err := decode(files, shopio.ReadOptions{})
	in := config.Instance
	switch longest := max(len(in.Jobs), len(in.Constraints.Deliveries), len(in.Constraints.Downtime)); {
	case err == nil && longest <= mostRows:
		p.Grids = config.Grids()
		p.Sheets = append(p.Sheets, otherSheets(files[0])...)
		return p, config.Notes, nil
	case isTable(files[0]) && err != nil: // it may only lack what the page can ask for
		file, _ := input.Read(files[0].content(), files[0].Name)
		if p.Grids, err = shopio.GridsOf(file, mostRows); !errors.Is(err, tabular.ErrTooLong) {
			if p.Settings != nil && p.Settings["name"] == "" {
				p.Settings["name"] = strings.TrimSuffix(files[0].Name, filepath.Ext(files[0].Name))
			}
			takeNamedSheets(p.Sheets)
			return p, nil, err
		}
		config, err = decode(files, shopio.ReadOptions{ResourceOptional: true})
		return unedited(files, config.Instance, ""), nil, err
	}
	return unedited(files, in, in.ResourceScale.Format(in.InitialResource)), nil, err
}

// takeNamedSheets uses each sheet that is named for a use, such as Holidays.
func takeNamedSheets(sheets []tabular.Grid) {
	for _, blank := range (shopio.Config{}).Grids().Sheets[1:] { // the jobs have been found
		if i := slices.IndexFunc(sheets, func(g tabular.Grid) bool { return strings.EqualFold(g.Name, blank.Use) }); i >= 0 && sheets[i].Use == "" {
			sheets[i].Use = blank.Use
			shopio.MatchGrid(&sheets[i])
		}
	}
}

// otherSheets returns the user's own sheets in the workbook of a project, unless it also has those of a plan.
func otherSheets(f File) []tabular.Grid {
	file, err := input.Read(f.content(), f.Name)
	if _, plans, _ := sortOut(f); err != nil || file.Format != input.XLSX || plans != nil {
		return nil
	}
	all, _ := shopio.GridsOf(file, mostRows) // one that is too long is not offered
	return slices.DeleteFunc(all.Sheets, func(g tabular.Grid) bool { return g.Use != "" })
}

func unedited(files []File, in shop.Instance, pool string) project {
	crews := in.Constraints.Crews
	settings := map[string]string{"name": in.Name, poolKey: pool, "crews.m1": fmt.Sprint(crews.On(1)), "crews.m2": fmt.Sprint(crews.On(2))}
	return project{Grids: tabular.Grids{Sheets: []tabular.Grid{}, Settings: settings}, Files: files}
}

// openPlan shows a stored plan, if it is one of the project as that is now.
func openPlan(f File, p project) (*planView, error) {
	r, err := p.read()
	if err != nil {
		return nil, errors.New(f.Name + " is a plan; open its project first, or drop the two files together")
	}
	stored, err := shopio.DecodeSchedule(f.content(), f.Name, r.Instance, shopio.ReadOptions{})
	if err != nil {
		return nil, err
	}
	r.Instance = stored.Instance
	result := stored.Result
	if result.Schedule == nil {
		return nil, errors.New(f.Name + " says that no plan was found; make a plan again")
	}
	if result.Status == "" { // the summary of a workbook is not always read
		result.Status, result.Mode = shop.Feasible, r.Options.Mode
	}
	view, err := r.view(result)
	if faults := slices.Concat(stored.Faults, native.Check(labelled(r.Instance), result.Mode, result.Schedule)); err == nil && len(faults) > 0 {
		view.Misfit = faults[0].Message
	}
	return view, err
}

func match(_ context.Context, asked request, out *reply) error {
	for i := range asked.Project.Sheets {
		shopio.MatchGrid(&asked.Project.Sheets[i])
	}
	return send(out, asked.Project)
}

// storedPlan reads a result that the page was given, and brings the instance to its scales.
func (r *reading) storedPlan(plan string, isOld bool) (shop.Result, error) {
	stored, err := shopio.DecodeSchedule(strings.NewReader(plan), "plan.json", r.Instance, shopio.ReadOptions{OldPlan: isOld, ExactIDs: true})
	if err == nil {
		r.Instance = stored.Instance
	}
	return stored.Result, err
}

// save answers with a file. A workbook and a page hold both the project and any plan.
func save(_ context.Context, asked request, out *reply) error {
	r, err := asked.Project.read()
	var result shop.Result
	if err == nil && asked.Plan != "" {
		result, err = r.storedPlan(asked.Plan, false)
	}
	var file bytes.Buffer
	switch format := shopio.Format(asked.Format); {
	case err != nil:
	case format == "html":
		err = r.writePage(&file, result)
	case format == shopio.XLSX && asked.Plan != "":
		err = r.WriteWorkbook(&file, result)
	default:
		err = r.WriteProject(&file, format)
	}
	if err != nil {
		return err
	}
	return send(out, File{Data: file.Bytes()})
}

// writePage writes the plan as the page shows it, with the project and the result inside.
func (r reading) writePage(file *bytes.Buffer, result shop.Result) error {
	v, err := r.view(result)
	sections := []page.Section{{Heading: v.Title, Text: v.Text + " " + v.Changes, Figures: []template.HTML{v.Chart}}}
	if v.Header != nil {
		dates := [][]string{v.Header}
		for _, job := range v.Jobs {
			dates = append(dates, job.Cells)
		}
		sections = append(sections, page.Section{Heading: "Dates", Table: dates})
	}
	var shown, project bytes.Buffer
	err = errors.Join(err, chart.Page(&shown, r.Instance, plain.Count(len(r.Instance.Jobs), "job"), sections...), r.WriteProject(&project, shopio.JSON))
	end := max(0, bytes.LastIndex(shown.Bytes(), []byte("</body>")))
	file.Write(shown.Bytes()[:end])
	for i, part := range [][]byte{project.Bytes(), []byte(v.Result)} {
		fmt.Fprintf(file, `<script type="application/json" id="f2rp-%s">`, [...]string{"project", "plan"}[i])
		json.HTMLEscape(file, part)
		file.WriteString("</script>\n")
	}
	file.Write(shown.Bytes()[end:])
	return err
}
