package calendar

import (
	"math/big"
	"time"
)

// months is the ruler on which every month is equally long. Month n begins n months
// after the start, on the same day of the month, or on the last if that comes first.
type months struct{ start time.Time }

// monthUnit is lcm(28, 29, 30, 31) days, so that a nanosecond of any month is a whole number of steps.
var monthUnit = new(big.Int).Mul(big.NewInt(377580), big.NewInt(int64(day)))

func (months) unit() *big.Int { return monthUnit }

func (m months) begins(n int) time.Time {
	moment := m.start.AddDate(0, n, 0)
	if moment.Day() != m.start.Day() { // it has run over into the next month
		return moment.AddDate(0, 0, -moment.Day())
	}
	return moment
}

func (m months) stepsPerNanosecond(n int) *big.Int {
	return divideDown(monthUnit, big.NewInt(int64(m.begins(n+1).Sub(m.begins(n)))))
}

func (m months) position(moment time.Time) *big.Int {
	moment = WallClock(moment)
	n := 12*(moment.Year()-m.start.Year()) + int(moment.Month()-m.start.Month())
	if moment.Before(m.begins(n)) {
		n--
	}
	within := new(big.Int).Mul(big.NewInt(int64(moment.Sub(m.begins(n)))), m.stepsPerNanosecond(n))
	return within.Add(within, new(big.Int).Mul(big.NewInt(int64(n)), monthUnit))
}

func (m months) moment(position *big.Int, ending bool) (time.Time, bool) {
	const tenThousandYears = 12 * 10_000
	month, within := new(big.Int).DivMod(position, monthUnit, new(big.Int))
	if month.CmpAbs(big.NewInt(tenThousandYears)) > 0 {
		return time.Time{}, false
	}
	n, divide := int(month.Int64()), divideDown
	if ending {
		divide = divideUp
	}
	moment := m.begins(n).Add(time.Duration(divide(within, m.stepsPerNanosecond(n)).Int64()))
	return moment, printable(moment)
}
