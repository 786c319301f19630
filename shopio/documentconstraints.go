package shopio

import (
	"errors"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/shop"
)

// This file reads the side constraints of an instance in TOML or JSON.

var (
	deliveryKeys = []string{"time", "amount"}
	stopKeys     = []string{"machine", "start", "end"}
)

// readJobConstraints reads those of the job that is about to be added.
func (d *draft) readJobConstraints(job input.Node) {
	c, j := &d.constraints, int32(len(d.jobs))
	for _, key := range jobTimeKeys {
		if n, ok := job.Get(key.String()); ok {
			c.jobTimes = append(c.jobTimes, typedJobTime{d.readTime(n, key), j})
		}
	}
	after, _ := job.Get(afterKey)
	for n := range d.file.Entries(after) {
		if len(c.after) > shop.MaxEntries {
			return // which is reported with the ids
		}
		if id := input.Trim(d.file.Text(n)); n.Kind == input.Text || n.Kind == input.Number {
			c.after = append(c.after, reference{id, j, int32(n.Line), oneID})
		}
	}
}

func (d *draft) readTime(n input.Node, key timeKey) typedTime {
	return typedTime{input.Parse(&d.file.Problems, n, input.ParseTime), int32(n.Line), key}
}

// readShopConstraints reads those that belong to no job.
func (d *draft) readShopConstraints(root input.Node) {
	d.constraints.now.key = nowKey
	if n, ok := root.Get("now"); ok {
		d.constraints.now = d.readTime(n, nowKey)
	}
	deliveries, _ := root.Get("deliveries")
	for _, n := range d.file.List(deliveries) {
		d.readDelivery(n)
	}
	downtime, _ := root.Get("downtime")
	for _, n := range d.file.List(downtime) {
		d.readStop(n)
	}
}

func (d *draft) readDelivery(n input.Node) {
	if members, ok := d.members(n, "delivery", deliveryKeys); ok {
		time, amount := members[0], members[1]
		d.constraints.deliveries = append(d.constraints.deliveries, typedDelivery{
			time:   d.readTime(time, deliveryKey),
			amount: input.Parse(&d.file.Problems, amount, input.ParseAmount),
		})
	}
}

func (d *draft) readStop(n input.Node) {
	if members, ok := d.members(n, "stop", stopKeys); ok {
		machine, start, end := members[0], members[1], members[2]
		problems := d.file.Count()
		stop := typedStop{
			machine: input.Parse(&d.file.Problems, machine, parseMachine),
			start:   d.readTime(start, stopStartKey),
			end:     d.readTime(end, stopEndKey),
		}
		if d.file.Count() == problems { // or else its times would be compared, though one is unknown
			d.constraints.downtime = append(d.constraints.downtime, stop)
		}
	}
}

func parseMachine(text string) (int, error) {
	machine, err := input.ParseAmount(text)
	if err != nil || machine.Places > 0 || machine.Units != 1 && machine.Units != 2 {
		return 0, errors.New("expected 1 or 2, and a stop for each if both are down")
	}
	return int(machine.Units), nil
}

// members returns the value of each key of an object, or false if it lacks one.
func (d *draft) members(object input.Node, what string, keys []string) ([]input.Node, bool) {
	if !d.file.Object(object, keys) {
		return nil, false
	}
	members := make([]input.Node, 0, len(keys))
	for _, key := range keys {
		if n, ok := object.Get(key); ok {
			members = append(members, n)
		} else {
			d.file.Add(object.Line, "the "+what+" has no "+key+"; add it")
		}
	}
	return members, len(members) == len(keys)
}
