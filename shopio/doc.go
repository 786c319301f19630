// Package shopio reads and writes instances, schedules and results.
//
// An instance is TOML or JSON, with an optional [solve] table of options, or a
// table of jobs in CSV, TSV or xlsx. Files are taken as people save them, in the
// usual encodings, delimiters and number formats; what could be read two ways is
// refused. Errors have a line for each problem, in the form
// "file:line: what; what to do".
//
// Decimals are scaled exactly on the way in, and written in the user's units on
// the way out.
package shopio
