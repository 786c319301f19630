package main

import (
	"encoding/csv"
	"errors"
	"fmt"
	"slices"
	"sort"
	"strconv"
	"strings"

	"example.com/f2rp/cmd/f2rp/internal/chart"
	"example.com/f2rp/internal/input"
	"example.com/f2rp/native"
	"example.com/f2rp/shop"
)

// This file is `validate --order`.

func (v *verdict) judgeOrders(request *validateRequest) error {
	first, errFirst := parseOrder(v.in, "--order", request.first)
	second, errSecond := parseOrder(v.in, "--order2", request.second)
	if err := errors.Join(errFirst, errSecond); err != nil {
		return err
	}
	v.orders = [2][]int{first, second}
	schedule, err := native.Simulate(v.in, first, second)
	if schedule != nil { // any error is then one of its faults
		v.schedule, v.faults = schedule, native.Check(v.in, v.mode, schedule)
		return nil
	}
	if fault, waitsForEver := errors.AsType[shop.Fault](err); waitsForEver {
		v.faults = []shop.Fault{fault}
		return nil
	}
	return err
}

// pictureOrders draws orders in which a job would wait for ever. They are timed with
// the least pool that lets them run, and without after if that is in their way. The
// faults are then those against the real instance.
func (v verdict) pictureOrders(picture chart.Verdict) chart.Verdict {
	timed := func(in shop.Instance, extra int64) shop.Schedule {
		in.InitialResource += extra
		schedule, _ := native.Simulate(in, v.orders[0], v.orders[1]) // its faults are found below
		return schedule
	}
	eased, ample := v.in, int64(0)
	for _, job := range eased.Jobs {
		ample += job.Alpha
	}
	if timed(eased, ample) == nil {
		eased.Constraints.Jobs = slices.Clone(eased.Constraints.Jobs)
		for j := range eased.Constraints.Jobs {
			eased.Constraints.Jobs[j].After = nil
		}
	}
	enough := sort.Search(int(ample), func(extra int) bool { return timed(eased, int64(extra)) != nil })
	if picture.Schedule = timed(eased, int64(enough)); picture.Schedule == nil {
		return picture // a larger pool is past the limits
	}
	picture.Faults, picture.Headline = native.Check(v.in, v.mode, picture.Schedule), "the pool is too small for this order"
	if v.faults[0].Rule == shop.RuleAfter {
		picture.Headline = "this order has a job ahead of one that it comes after"
	}
	return picture
}

// parseOrder reads ids as a row of CSV. A number that is no id is a position from 1, as in the paper.
func parseOrder(in shop.Instance, flag, text string) ([]int, error) {
	if text == "" {
		return nil, nil
	}
	reader := csv.NewReader(strings.NewReader(text))
	reader.LazyQuotes, reader.TrimLeadingSpace = true, true
	ids, err := reader.Read()
	if err != nil {
		return nil, fmt.Errorf("%s is not a list of ids; write it as J2,J3,J1", flag)
	}
	index, numbered := make(map[string]int, len(in.Jobs)), false
	for j := range in.Jobs {
		id := strings.TrimSpace(in.JobID(j))
		_, err := strconv.Atoi(id)
		index[id], numbered = j, numbered || err == nil
	}
	order := make([]int, len(ids))
	for i, id := range ids {
		j, known := index[strings.TrimSpace(id)]
		if position, err := strconv.Atoi(strings.TrimSpace(id)); !numbered && err == nil {
			j, known = position-1, position >= 1 && position <= len(in.Jobs)
		}
		if !known {
			return nil, fmt.Errorf("%s names %s, which is not a job of the instance; list the ids with commas between",
				flag, input.Quote(id))
		}
		order[i] = j
	}
	return order, nil
}
