// Package child runs CP-SAT in a process of its own, so that a crash, a hang or
// a runaway heap there costs the caller nothing that it already has.
//
// The child is the calling program, started again with a variable in its
// environment. This package's init sees the variable and serves requests, so
// main never runs and a program needs no set-up. Requests go down standard
// input, and the child ends when that closes, even if its parent was killed.
// Replies share standard output with CP-SAT's log, as lines with a prefix.
package child

import (
	"context"
	"encoding/base64"
	"encoding/gob"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"example.com/f2rp/cpmodel/internal/library"
	"example.com/f2rp/internal/system/process"
)

// childVariable holds the path of the library in a child's environment.
const childVariable = "F2RP_CPSAT_CHILD"

// The prefixes of the child's own lines.
const (
	replyReady    = "f2rp-ready"
	replyResponse = "f2rp-response "
	replyMemory   = "f2rp-memory"
)

// request starts a solve, or stops the current one if it has no model.
type request struct {
	Model, Params []byte
	MemoryLimit   int64
}

func init() {
	if path := os.Getenv(childVariable); path != "" {
		fmt.Fprintln(os.Stderr, serve(path))
		os.Exit(1)
	}
}

// serve returns only when it cannot go on.
func serve(path string) error {
	// A scheduler may signal every process of a job. The parent decides what follows.
	signal.Ignore(os.Interrupt, syscall.SIGTERM)
	solver, err := library.Load(path)
	if err != nil {
		return err
	}
	reply(replyReady)
	stop := context.CancelFunc(func() {})
	for requests := gob.NewDecoder(os.Stdin); ; {
		var next request
		err := requests.Decode(&next)
		if stop(); err != nil {
			return err // the parent has gone, and nobody reads this
		}
		if next.Model != nil {
			stop = begin(solver, next)
		}
	}
}

// begin solves in the background, and returns the function that stops it.
func begin(solver *library.Solver, r request) context.CancelFunc {
	ctx, stop := context.WithCancel(context.Background())
	go watchMemory(ctx, stop, r.MemoryLimit)
	go func() {
		defer stop()
		reply(replyResponse + base64.StdEncoding.EncodeToString(solver.Solve(ctx, r.Model, r.Params)))
	}()
	return stop
}

// watchMemory stops the search at the limit, since CP-SAT has no working limit of its own.
func watchMemory(ctx context.Context, stop context.CancelFunc, limit int64) {
	for ticks := time.Tick(20 * time.Millisecond); ctx.Err() == nil; <-ticks {
		if process.PeakMemory() > limit {
			reply(replyMemory)
			stop()
		}
	}
}

// reply starts a fresh line, in case something else has left one open.
func reply(line string) { fmt.Print("\n" + line + "\n") }
