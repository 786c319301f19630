package compare

import (
	"bytes"
	"context"
	"encoding/gob"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"runtime"
	"strings"
	"syscall"
	"time"

	"example.com/f2rp"
	"example.com/f2rp/internal/system/process"
	"example.com/f2rp/internal/text/plain"
	"example.com/f2rp/shop"
)

const (
	// runVariable marks the process of a run.
	runVariable = "F2RP_RUN_CHILD"
	// answerMark comes before the answer, after anything that other init functions print.
	answerMark = "\nf2rp-answer\n"
	// overtime is how long a run may take beyond twice its time limit.
	overtime = time.Minute
)

type question struct {
	Instance shop.Instance
	Options  shop.Options
	// Constraints are the instance's, as JSON. Gob would turn a pointer to zero into
	// nil, and so lose a fixed start or a deadline at time zero.
	Constraints []byte
}

func (q question) write(w io.Writer) (err error) {
	if q.Constraints, err = json.Marshal(q.Instance.Constraints); err != nil {
		return err
	}
	q.Instance.Constraints = shop.Constraints{}
	return gob.NewEncoder(w).Encode(q)
}

func readQuestion(r io.Reader) (q question, err error) {
	if err = gob.NewDecoder(r).Decode(&q); err == nil {
		err = json.Unmarshal(q.Constraints, &q.Instance.Constraints)
	}
	return q, err
}

type answer struct {
	Result     shop.Result
	Error      string
	PeakMemory int64
}

func init() {
	if os.Getenv(runVariable) == "" {
		return
	}
	signal.Ignore(os.Interrupt, syscall.SIGTERM) // the parent decides
	q, err := readQuestion(os.Stdin)
	if err != nil {
		os.Exit(1)
	}
	go func() {
		_, _ = io.Copy(io.Discard, os.Stdin) // until the parent ends, however it ends
		os.Exit(1)
	}()
	var a answer
	if a.Result, err = f2rp.Solve(context.Background(), q.Instance, q.Options); err != nil {
		a.Error = err.Error()
	}
	a.PeakMemory = process.PeakMemory() + process.PeakChildMemory()
	fmt.Print(answerMark)
	if gob.NewEncoder(os.Stdout).Encode(a) != nil {
		os.Exit(1)
	}
	os.Exit(0)
}

// solveApart solves in a process of its own. If that gives no result, the answer
// has none either, and its error says why.
func solveApart(ctx context.Context, q question) answer {
	began := time.Now()
	ctx, cancel := context.WithTimeout(ctx, 2*q.Options.TimeLimit+overtime)
	defer cancel()
	output, err := ask(ctx, q)
	var a answer
	if _, encoded, found := bytes.Cut(output, []byte(answerMark)); err == nil && found {
		err = gob.NewDecoder(bytes.NewReader(encoded)).Decode(&a)
	}
	switch {
	case ctx.Err() != nil && err != nil:
		a.Error = "the run hung, and was killed"
	case err != nil:
		a.Error = "the run crashed: " + err.Error()
	}
	if a.Result.Status == "" {
		a.Result.Elapsed = time.Since(began)
	}
	return a
}

func ask(ctx context.Context, q question) ([]byte, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	command := exec.CommandContext(ctx, self)
	command.Env = append(os.Environ(), runVariable+"=1")
	process.Detach(command)
	runtime.LockOSThread() // see process.Detach
	defer runtime.UnlockOSThread()
	stdin, err := command.StdinPipe()
	if err != nil {
		return nil, err
	}
	go func() { _ = q.write(stdin) }() // a child that did not get it fails, which Output reports
	output, err := command.Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		words, _, _ := strings.Cut(strings.TrimSpace(string(exit.Stderr)), "\n")
		return nil, fmt.Errorf("%w %s", err, plain.Fit(words, 200))
	}
	return output, err
}
