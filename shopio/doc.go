// Package shopio reads and writes instances, schedules and results.
//
// An instance is TOML or JSON, with an optional [solve] table of options; a workbook
// as [Config.WriteProject] writes it; or a table of jobs in CSV, TSV, xlsx or JSON. Files are taken as people save
// them, in the usual encodings, delimiters and number formats; what could be read
// two ways is refused. Errors have a line for each problem, in the form
// "file:line: what; what to do". For a table, [Config.Reading] and [Config.Notes]
// say what was understood and what was left out.
//
// Side constraints, labels and a calendar are keys of the TOML or JSON. A table's
// columns become constraints only with [ReadOptions.Constraints]. With a calendar,
// any time in a constraint may be a date, which goes to the safe side of a tick.
//
// Decimals are scaled exactly on the way in, and written in the user's units on
// the way out. Only a table's numbers and computed fractions are ever rounded, if
// they have more digits than fit, and a note says so.
package shopio
