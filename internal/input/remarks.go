package input

import (
	"fmt"
	"slices"
	"strings"
)

// Remark says how something in a file was moved, rounded, assumed or passed over.
// It opens a note, which goes on to name where that happened.
type Remark string

// Spot is a line, and a field or a name on it. Either may be left out.
type Spot struct {
	Line int
	What string
}

// remarked is a remark with the first few of its spots, and their count.
type remarked struct {
	Remark
	first []Spot
	count int
}

const mostSpots = 5

// Remark records a remark, and where it applies. With no spot it is a whole note.
func (f *File) Remark(remark Remark, line int, what string) {
	i := slices.IndexFunc(f.remarks, func(r remarked) bool { return r.Remark == remark })
	if i < 0 {
		i, f.remarks = len(f.remarks), append(f.remarks, remarked{Remark: remark})
	}
	spot, r := Spot{line, what}, &f.remarks[i]
	if spot == (Spot{}) {
		return
	}
	if r.count++; r.count <= mostSpots {
		r.first = append(r.first, Spot{line, strings.Clone(what)})
	}
	if f.RemarksAt != nil {
		f.RemarksAt[spot] = append(f.RemarksAt[spot], string(remark))
	}
}

// Note records a remark that has no spot.
func (f *File) Note(note string) { f.Remark(Remark(note), 0, "") }

// Notes returns a sentence for each remark. The suffix follows each line that they name.
func (f *File) Notes(suffix string) (notes []string) {
	for _, r := range f.remarks {
		var spots []string
		for _, spot := range r.first {
			switch {
			case spot.Line == 0:
				spots = append(spots, spot.What)
			case spot.What == "":
				spots = append(spots, f.Place(spot.Line)+suffix)
			default:
				spots = append(spots, spot.What+" on "+f.Place(spot.Line)+suffix)
			}
		}
		note := string(r.Remark)
		if spots != nil {
			note += ": " + SomeOf(spots, r.count, mostSpots)
		}
		notes = append(notes, note)
	}
	return notes
}

// SomeOf lists up to most of count things.
func SomeOf(things []string, count, most int) string {
	list := strings.Join(things[:min(len(things), most)], ", ")
	if count > most {
		list += fmt.Sprintf(" and %d more", count-most)
	}
	return list
}
