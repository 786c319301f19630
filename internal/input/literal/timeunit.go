package literal

import (
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// unitWords has the words for each unit of time. A hyphen stands for any spacing, or for none.
var unitWords = map[string]string{
	"ms":             "ms msec milliseconds",
	"seconds":        "s sec secs second seconds sek sekunden",
	"minutes":        "min mins minute minutes minuten minutos minuti",
	"hours":          "h hr hrs hour hours std stunden heures horas ore uren man-hours person-hours",
	"working hours":  "working-hour working-hours work-hours business-hours arbeitsstunden",
	"calendar hours": "calendar-hours elapsed-hours ehr ehrs",
	"days":           "d dy day days tage jours días dias giorni dagen man-days person-days",
	"working days": "wd working-day working-days work-day work-days business-day business-days week-days days-working " +
		"arbeitstage werktage werkdagen jours-ouvrés días-hábiles días-laborables dias-úteis giorni-lavorativi",
	"calendar days": "cd calendar-day calendar-days cal-days elapsed-days eday edays days-calendar " +
		"kalendertage kalenderdagen jours-calendaires días-naturales dias-corridos",
	"weeks":    "w wk wks week weeks wochen semaines semanas settimane weken",
	"months":   "mo mon mons mth mths month months monate mois meses mesi maanden",
	"quarters": "quarters",
	"years":    "yr yrs year years",
}

var withoutSpacing = strings.NewReplacer(" ", "", "\u00a0", "", ".", "", ",", "", "_", "", "-", "")

var unitsByWord = func() map[string]string {
	units := map[string]string{}
	for unit, words := range unitWords {
		for word := range strings.FieldsSeq(words) {
			units[withoutSpacing.Replace(word)] = unit
		}
	}
	return units
}()

// UnitPattern is a regular expression with one group, for a word that [UnitCalled] knows.
var UnitPattern = "(" + strings.NewReplacer(" ", "|", "-", "[ .,_-]*").Replace(strings.Join(slices.Sorted(maps.Values(unitWords)), " ")) + `)\.?`

// plural is a word that is a unit wherever it stands, unlike those in "Second machine" and "min. time".
var plural = regexp.MustCompile(`(?i)(?:^|\PL)((?:(?:work|working|business|calendar|cal|elapsed)[ ._-]*)?` +
	`(?:seconds|secs|minutes|mins|hours|hrs|days|weeks|wks|months|years))`)

// UnitAmong returns the unit that some words have among others, as "weeks, estimated" has, or "".
func UnitAmong(words string) string {
	if match := plural.FindStringSubmatch(words); match != nil {
		return UnitCalled(match[1])
	}
	return ""
}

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
	if unit = UnitCalled(strings.TrimSuffix(text[end:], "?")); unit == "" || strings.ContainsFunc(text[:end], unicode.IsLetter) {
		return text, ""
	}
	return text[:end], unit
}

// SameUnit reports whether two units could be one. Days may be working days or calendar days, but not both.
func SameUnit(a, b string) bool { return strings.HasSuffix(a, b) || strings.HasSuffix(b, a) }
