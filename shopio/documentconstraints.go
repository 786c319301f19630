package shopio

import (
	"errors"

	"example.com/f2rp/internal/input"
	"example.com/f2rp/internal/input/document"
	"example.com/f2rp/internal/input/literal"
	"example.com/f2rp/internal/input/settings"
	"example.com/f2rp/shop"
)

// This file reads the side constraints of an instance in TOML or JSON.

var (
	deliveryKeys = []string{"time", "amount"}
	stopKeys     = []string{"machine", "start", "end"}
)

// readJobConstraints reads those of the job that is about to be added.
func (d *draft) readJobConstraints(job document.Node) {
	c, j := &d.constraints, int32(len(d.jobs))
	for _, key := range jobTimeKeys {
		if n, ok := job.Get(key.String()); ok {
			c.jobTimes = append(c.jobTimes, typedJobTime{d.readTime(n, key), j})
		}
	}
	if n, ok := job.Get(lateCostKey); ok {
		problems := d.file.Count()
		if cost := document.Parse(d.file, n, literal.ParseComputed); d.file.Count() == problems {
			c.lateCosts = append(c.lateCosts, typedCost{cost, j, int32(n.Line)})
		}
	}
	for n := range job.Member(afterKey).Entries() {
		if len(c.after) > shop.MaxEntries {
			return // which is reported with the ids
		}
		if id := input.Trim(d.file.Text(n)); n.Kind == document.Text || n.Kind == document.Number {
			c.after = append(c.after, reference{id, j, int32(n.Line), oneID})
		}
	}
}

func (d *draft) readTime(n document.Node, key timeKey) typedTime {
	return typedTime{document.Parse(d.file, n, literal.ParseTime), int32(n.Line), key}
}

// readShopConstraints reads those that belong to no job.
func (d *draft) readShopConstraints(root document.Node) {
	d.constraints.now.key = nowKey
	if n, ok := root.Get("now"); ok {
		d.constraints.now = d.readTime(n, nowKey)
	}
	if table, ok := root.Get("crews"); ok {
		d.constraints.crews = settings.ReadCrews(d.file, table)
	}
	for _, n := range root.Member("deliveries").List() {
		d.readDelivery(n)
	}
	for _, n := range root.Member("downtime").List() {
		d.readStop(n)
	}
}

func (d *draft) readDelivery(n document.Node) {
	if values, ok := members(d.file, n, "delivery", deliveryKeys); ok {
		time, amount := values[0], values[1]
		d.constraints.deliveries = append(d.constraints.deliveries, typedDelivery{
			time:   d.readTime(time, deliveryKey),
			amount: document.Parse(d.file, amount, literal.ParseComputed),
		})
	}
}

func (d *draft) readStop(n document.Node) {
	if values, ok := members(d.file, n, "stop", stopKeys); ok {
		machine, start, end := values[0], values[1], values[2]
		problems := d.file.Count()
		stop := typedStop{
			machine: document.Parse(d.file, machine, parseMachine),
			start:   d.readTime(start, stopStartKey),
			end:     d.readTime(end, stopEndKey),
		}
		if d.file.Count() == problems { // or else its times would be compared, though one is unknown
			d.constraints.downtime = append(d.constraints.downtime, stop)
		}
	}
}

func parseMachine(text string) (int, error) {
	machine, err := literal.ParseAmount(text)
	if err != nil || machine.Places > 0 || machine.Units != 1 && machine.Units != 2 {
		return 0, errors.New("expected 1 or 2, and a stop for each if both are down")
	}
	return int(machine.Units), nil
}

// members returns the value of each key of an object, or false if it lacks one.
func members(file document.Reader, object document.Node, what string, keys []string) ([]document.Node, bool) {
	problems := file.Count()
	if !file.Object(object, keys) {
		return nil, false
	}
	members, isMisspelt := make([]document.Node, 0, len(keys)), file.Count() > problems
	for _, key := range keys {
		if n, ok := object.Get(key); ok {
			members = append(members, n)
		} else if !isMisspelt {
			file.AddField(object.Line, key, "the "+what+" has no "+key+"; add it")
		}
	}
	return members, len(members) == len(keys)
}
