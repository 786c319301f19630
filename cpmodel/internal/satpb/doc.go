// Package satpb holds the messages that CP-SAT's C API reads and writes.
package satpb

//go:generate protoc --go_out=. --go_opt=paths=source_relative sat.proto
