// Package shop is the vocabulary of F2|rp|Cmax, the two-machine flow shop with
// a shared resource pool.
//
// A pool starts with V units. A [Job] takes Alpha units when it starts on the
// first machine, M1, and gives back Beta when it ends on the second, M2. The
// pool never goes below zero. An [Instance] is the jobs and V, a [Schedule] says
// when each operation runs, and a [Result] is a schedule with what was proved
// about it.
//
// Every quantity is a whole number. Data with decimals is multiplied by a power
// of ten, which the instance records as a [Scale].
//
// Later releases may add fields to any struct, so write literals with field names.
package shop
