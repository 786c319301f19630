package literal

import (
	"maps"
	"slices"
	"strings"
)

// unitsByWord has each unit of time, in the plural, by the words for it without their spaces.
var unitsByWord = func() map[string]string {
	units := map[string]string{}
	for unit, words := range map[string]string{
		"seconds":        "s sec secs second seconds sek sekunden",
		"minutes":        "min mins minute minutes minuten minutos minuti",
		"hours":          "h hr hrs hour hours std stunden heures horas ore uren manhours personhours",
		"working hours":  "workinghour workinghours workhours businesshours arbeitsstunden",
		"calendar hours": "calendarhours elapsedhours ehr ehrs",
		"days":           "d dy day days tage jours días dias giorni dagen mandays persondays",
		"working days":   "wd workingday workingdays workday workdays businessday businessdays weekdays daysworking arbeitstage werktage werkdagen",
		"calendar days":  "cd calendarday calendardays caldays elapseddays eday edays dayscalendar kalendertage",
		"weeks":          "w wk wks week weeks wochen semaines semanas settimane weken",
		"months":         "mo mon mons mth mths month months monate mois meses mesi maanden",
		"years":          "yr yrs year years",
	} {
		for word := range strings.FieldsSeq(words) {
			units[word] = unit
		}
	}
	return units
}()

// UnitPattern is a regular expression with one group, for a word that [UnitCalled] knows.
var UnitPattern = "(" + strings.NewReplacer("day", "[ ._-]*day", "hour", "[ ._-]*hour", "sworking", "s,? ?working", "scalendar", "s,? ?calendar").
	Replace(strings.Join(slices.Sorted(maps.Keys(unitsByWord)), "|")) + `)\.?`

var withoutSpacing = strings.NewReplacer(" ", "", "\u00a0", "", ".", "", ",", "", "_", "", "-", "")

// UnitCalled returns the unit of time that some words name, such as "working days", or "".
func UnitCalled(words string) string {
	return unitsByWord[withoutSpacing.Replace(strings.ToLower(words))]
}

// CutUnit parts a text such as "3 days" into its number and its unit. Planning
// tools mark an estimate as "3 days?". A text with no unit comes back whole.
func CutUnit(text string) (number, unit string) {
	end := len(text)
	for end > 0 && (text[end-1] < '0' || text[end-1] > '9') {
		end--
	}
	if end == 0 || end == len(text) {
		return text, ""
	}
	if unit = UnitCalled(strings.TrimSuffix(text[end:], "?")); unit == "" {
		return text, ""
	}
	return text[:end], unit
}

// SameUnit reports whether two units could be one. Days may be working days or calendar days, but not both.
func SameUnit(a, b string) bool { return strings.HasSuffix(a, b) || strings.HasSuffix(b, a) }
