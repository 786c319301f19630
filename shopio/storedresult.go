package shopio

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"time"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/document"
	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/input/settings"
	"example.com/f2rp/internal/problem/constraint"
	"example.com/f2rp/internal/text/calendar"
	"example.com/f2rp/shop"
)

// readResult reads a result. Keys that it does not know are passed over, since
// later releases may add some.
func (r *scheduleReader) readResult() error {
	root, err := r.Tree(r.records()...)
	if err != nil {
		return err
	}
	if err := settings.CheckFormat(r.Reader, root); err != nil {
		return err
	}
	return r.readRoot(root)
}

// readRoot reads all that a result has outside its long lists.
func (r *scheduleReader) readRoot(root document.Node) error {
	r.readWords(root)
	if hasSchedule(r.Result) && root.Member("schedule").Kind != document.List {
		return r.Fail(1, "there is no list under the key schedule; give a result of `f2rp solve --json`, after the instance")
	}
	places := func(keys ...string) (most shop.Scale) {
		for _, key := range keys {
			d, _ := literal.ParseDecimal(root.Member(key).Text)
			most = max(most, d.Places)
		}
		return most
	}
	r.dates.fillIn(r.pieces)
	timeScale := max(places("makespan", "lower_bound", "now"), r.lists.places())
	if err := r.assemble(timeScale, places("initial_resource", "minimum_resource")); err != nil {
		return err
	}
	r.readFigures(root)
	r.readSubsolvers(root)
	r.finishLists(root)
	if hasSchedule(r.Result) {
		r.checkClaims(root)
		date, clock := root.Member("makespan_date").Text, calendar.Of(r.Instance)
		if date != "" && clock.Dated() && date != clock.EndDate(r.Result.Makespan) && !r.dates.isOldPlan {
			r.Note("its dates are not those of this calendar, and its numbers were read")
		}
	} else {
		r.Result.Schedule = nil
	}
	return nil
}

func (r *scheduleReader) readTiming(entry document.Node) {
	id, ok := entry.Get("id")
	if !ok {
		r.Add(entry.Line, `an entry of the schedule has no id; write it as {"id": "J1", "m1": [[0, 2]], "m2": [[2, 5]]}`)
		return
	}
	j, ok := r.job(input.Trim(r.Text(id)), entry.Line, false)
	for _, m := range r.crewed {
		if crew, isGiven := entry.Get(crewKeys[m]); ok && isGiven {
			r.crews = append(r.crews, typedCrew{j, m, int(r.Integer(crew, 0, shop.MaxJobs))})
		}
	}
	for machine := 0; ok && machine < 2; machine++ {
		pieces := entry.Member([2]string{"m1", "m2"}[machine])
		dates := entry.Member([2]string{"m1_dates", "m2_dates"}[machine]).Items
		for i, piece := range pieces.List() {
			if piece.Kind != document.List || len(piece.Items) != 2 {
				r.Add(piece.Line, pieces.Key+" is not a list of pieces; write it as [[start, end]]")
				break
			}
			ends := piece.List()
			r.pieces = append(r.pieces, typedPiece{
				job: int32(j), line: int32(piece.Line), machine: constraint.Machine(machine), hasEnd: true,
				start: document.Parse(r.Reader, ends[0], literal.ParseDecimal),
				end:   document.Parse(r.Reader, ends[1], literal.ParseDecimal),
			})
			if r.dates.isOldPlan && i < len(dates) && len(dates[i].Items) == 2 {
				r.dates.readTwins(r.pieces, dates[i].Items[0].Text, dates[i].Items[1].Text)
			}
		}
	}
}

func (r *scheduleReader) readWords(root document.Node) {
	if n, ok := root.Get("mode"); ok {
		settings.Choose(r.Reader, n, &r.Result.Mode)
		r.HasMode = true
	}
	_ = r.Result.Engine.UnmarshalText([]byte(root.Member("engine").Text)) // another program may give its own name, or none
	if n, ok := root.Get("status"); ok {
		r.Result.Status = shop.Status(n.Text)
		if !slices.Contains([]shop.Status{shop.Optimal, shop.Feasible, shop.Infeasible, shop.Unknown}, r.Result.Status) {
			r.Reject(n, "expected optimal, feasible, infeasible or unknown")
		}
	}
	if n, ok := root.Get("stopped_by"); ok {
		r.Result.StoppedBy = shop.StopReason(r.Text(n))
	}
	for _, note := range root.Member("notes").List() {
		r.Result.Notes = append(r.Result.Notes, r.Text(note))
	}
}

// figure sets into from a member of an object, if it is there.
func (r *scheduleReader) figure(object document.Node, key string, scale shop.Scale, into *int64) {
	if n, ok := object.Get(key); ok {
		*into = document.Parse(r.Reader, n, literal.ParseAmount).Floor(scale)
	}
}

// total is figure for a sum over the jobs, which may be past the limits of one value.
func (r *scheduleReader) total(object document.Node, key string, scale shop.Scale, into *int64) {
	n, ok := object.Get(key)
	if !ok {
		return
	}
	value, isNumber := new(big.Rat).SetString(n.Text)
	if !isNumber || value.Sign() < 0 {
		r.Reject(n, "expected a number of 0 or more")
		return
	}
	scaled := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(scale)), nil)
	if *into = math.MaxInt64; scaled.Quo(scaled.Mul(scaled, value.Num()), value.Denom()).IsInt64() {
		*into = scaled.Int64()
	}
}

// readLateCost reads those of a result or of a step in its history.
func (r *scheduleReader) readLateCost(object document.Node, cost, bound *int64) {
	r.total(object, "late_cost", r.Instance.LateCostScale(), cost)
	r.total(object, "late_cost_lower_bound", r.Instance.LateCostScale(), bound)
}

// duration reads a number of seconds, which is zero if its key is absent.
func duration(object document.Node, key string) time.Duration {
	seconds, _ := strconv.ParseFloat(object.Member(key).Text, 64)
	return time.Duration(math.Round(seconds*1e6)) * time.Microsecond
}

func (r *scheduleReader) readFigures(root document.Node) {
	time, units, result := r.Instance.TimeScale, r.Instance.ResourceScale, &r.Result
	r.figure(root, "makespan", time, &result.Makespan)
	r.figure(root, "lower_bound", time, &result.LowerBound)
	r.readLateCost(root, &result.LateCost, &result.LateCostLowerBound)
	r.figure(root, "initial_resource", units, &result.InitialResource)
	r.figure(root, "minimum_resource", units, &result.MinimumResource)
	r.figure(root, "now", time, &r.Now)
	result.Elapsed = duration(root, "seconds")
	result.SecondOpinion = duration(root, "second_opinion_seconds")
	if root.Has("deadline") {
		result.Deadline = &shop.Deadline{}
		r.figure(root, "deadline", time, &result.Deadline.Time)
		r.figure(root, "shortest_makespan", time, &result.Deadline.Shortest)
		result.Deadline.ShortestUnknown = !root.Has("shortest_makespan")
		r.figure(root, "resource_lower_bound", units, &result.Deadline.ResourceLowerBound)
	} else {
		r.figure(root, "resource_lower_bound", units, &result.MinimumResource)
	}
	for _, entry := range root.Member("history").List() {
		step := shop.Progress{Elapsed: duration(entry, "seconds"), Source: entry.Member("source").Text}
		r.figure(entry, "makespan", time, &step.Makespan)
		r.figure(entry, "lower_bound", time, &step.LowerBound)
		r.readLateCost(entry, &step.LateCost, &step.LateCostLowerBound)
		result.History = append(result.History, step)
	}
	shortage := root.Member("shortage")
	if j, known := r.find(shortage.Member("job").Text); known {
		var position int64
		result.Shortage = &shop.Shortage{Job: j}
		r.figure(shortage, "position", 0, &position)
		r.figure(shortage, "available", units, &result.Shortage.Available)
		result.Shortage.Position = int(position) - 1
	}
}

func (r *scheduleReader) readSubsolvers(root document.Node) {
	for _, entry := range root.Member("subsolvers").List() {
		count := func(key string) int64 {
			value, _ := strconv.ParseInt(entry.Member(key).Text, 10, 64) // a count that is absent is 0
			return value
		}
		r.Result.Subsolvers = append(r.Result.Subsolvers, shop.Subsolver{
			Name: entry.Member("name").Text, Work: count("work"), States: count("states"), Improvements: count("improvements"),
		})
	}
}

// checkClaims holds the file's figures to its schedule.
func (r *scheduleReader) checkClaims(root document.Node) {
	result, time := r.Result, r.Instance.TimeScale.Format
	if !root.Has("late_cost") {
		result.LateCost = 0 // its status speaks of the makespan alone
	}
	makespan := result.Schedule.Makespan()
	claim := func(amount int64, message string) {
		r.Faults = append(r.Faults, shop.Fault{Rule: shop.RuleClaim, Time: makespan, Amount: amount, Message: message})
	}
	if result.Makespan != makespan {
		claim(makespan-result.Makespan, fmt.Sprintf("the file gives the makespan as %s, but the schedule ends at %s",
			time(result.Makespan), time(makespan)))
	}
	cost, money := result.Schedule.LateCost(r.Instance), r.Instance.LateCostScale().Format
	switch {
	case root.Has("late_cost") && r.Instance.HasLateCosts() && result.LateCost != cost:
		claim(0, fmt.Sprintf("the file gives the late cost as %s, but that of the schedule is %s", money(result.LateCost), money(cost)))
	case result.LateCostLowerBound > result.LateCost:
		claim(0, fmt.Sprintf("the bound %s is above the late cost %s", money(result.LateCostLowerBound), money(result.LateCost)))
	case result.LateCostLowerBound < result.LateCost && result.Status == shop.Optimal:
		claim(0, fmt.Sprintf("the status is optimal, but the late cost is %s and its bound %s", money(result.LateCost), money(result.LateCostLowerBound)))
	case result.LowerBound > makespan:
		claim(result.LowerBound-makespan, fmt.Sprintf("the lower bound %s is above the makespan %s",
			time(result.LowerBound), time(makespan)))
	case result.LateCostLowerBound < result.LateCost: // so it is not optimal, whatever its makespan
	case root.Has("lower_bound") && result.Status != "" && (result.Status == shop.Optimal) != (result.LowerBound == result.Makespan):
		claim(result.Makespan-result.LowerBound, fmt.Sprintf("the status is %s, but the lower bound is %s and the makespan %s",
			result.Status, time(result.LowerBound), time(result.Makespan)))
	}
}
