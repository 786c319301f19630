package child

import (
	"bufio"
	"context"
	"encoding/base64"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"time"

	"google.golang.org/protobuf/proto"

	"example.com/f2rp/cpmodel/internal/library"
	"example.com/f2rp/cpmodel/internal/satpb"
	"example.com/f2rp/internal/system/process"
)

const (
	stopGrace   = time.Second            // for an answer after a stop
	memoryGrace = 250 * time.Millisecond // shorter, since the heap may still be growing
	overrun     = 5 * time.Second        // past a solve's own time limit, before it is stopped
	loadLimit   = time.Minute
)

// ErrMemory means that the child outgrew its memory limit.
var ErrMemory = errors.New("CP-SAT reached the memory limit")

// ErrKilled means that the child did not answer a stop in time.
var ErrKilled = errors.New("CP-SAT did not stop when told to, and was killed")

// Process is a child with the library loaded. It solves one model at a time.
type Process struct {
	command     *exec.Cmd
	requests    *gob.Encoder
	lines       chan string // of standard output; closed when the child has ended
	stderr      head
	ended       error // set before lines is closed
	memoryLimit int64
}

// Start starts a child and waits until it has loaded the library at path.
func Start(ctx context.Context, path string, memoryLimit int64) (*Process, error) {
	p, err := launch(path)
	if err != nil {
		return nil, fmt.Errorf("cannot start a process for CP-SAT: %w", err)
	}
	p.memoryLimit = memoryLimit
	for timeout := time.After(loadLimit); ; {
		cause := "it takes more than a minute"
		select {
		case line, open := <-p.lines:
			if line == replyReady {
				return p, nil
			}
			if open {
				continue
			}
			cause = p.lastWords()
		case <-ctx.Done():
			p.Close()
			return nil, ctx.Err()
		case <-timeout:
			p.Close()
		}
		return nil, fmt.Errorf("%w: %s does not load (%s); run `f2rp setup` to install it again", library.ErrMissing, path, cause)
	}
}

func launch(path string) (*Process, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	p := &Process{command: exec.Command(self), lines: make(chan string, 64)}
	p.command.Env = append(os.Environ(), childVariable+"="+path)
	p.command.Stderr = &p.stderr
	process.Detach(p.command)
	stdin, err := p.command.StdinPipe()
	if err != nil {
		return nil, err
	}
	stdout, err := p.command.StdoutPipe()
	if err != nil {
		return nil, err
	}
	p.requests = gob.NewEncoder(stdin)
	started := make(chan error)
	go func() {
		runtime.LockOSThread() // see process.Detach
		defer runtime.UnlockOSThread()
		err := p.command.Start()
		if started <- err; err == nil {
			p.read(stdout)
		}
	}()
	return p, <-started
}

func (p *Process) read(stdout io.Reader) {
	defer close(p.lines)
	for reader := bufio.NewReader(stdout); ; {
		line, err := reader.ReadString('\n')
		if err != nil {
			break
		}
		p.lines <- strings.TrimRight(line, "\r\n")
	}
	p.ended = p.command.Wait()
}

// Solve returns CP-SAT's response, and gives each line of its log to log. When
// ctx ends the search is stopped, and killed if it does not answer. A response
// may come with ErrMemory. After any error the process is of no further use.
func (p *Process) Solve(ctx context.Context, model *satpb.Model, params *satpb.Parameters, log func(string)) (*satpb.Response, error) {
	r := request{MemoryLimit: p.memoryLimit}
	var errModel, errParams error
	r.Model, errModel = proto.Marshal(model)
	r.Params, errParams = proto.Marshal(params)
	if err := errors.Join(errModel, errParams); err != nil {
		return nil, err
	}
	if params.MaxTimeInSeconds != nil {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Duration(params.GetMaxTimeInSeconds()*float64(time.Second))+overrun)
		defer cancel()
	}
	// A child that hangs does not read, so writing must not hold us up. One that
	// has died shows as the end of its output.
	answered, written := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(written)
		_ = p.requests.Encode(r)
		select {
		case <-ctx.Done():
			_ = p.requests.Encode(request{})
		case <-answered:
		}
	}()
	response, err := p.await(ctx, log)
	close(answered)
	if err != nil {
		p.Close()
	}
	<-written
	return response, err
}

func (p *Process) await(ctx context.Context, log func(string)) (*satpb.Response, error) {
	var grace <-chan time.Time
	var outgrown error
	for done := ctx.Done(); ; {
		select {
		case line, open := <-p.lines:
			switch encoded, isResponse := strings.CutPrefix(line, replyResponse); {
			case !open:
				return nil, fmt.Errorf("CP-SAT crashed (%s)", p.lastWords())
			case isResponse:
				response, err := decode(encoded)
				return response, errors.Join(err, outgrown)
			case line == replyMemory:
				outgrown, done, grace = ErrMemory, nil, time.After(memoryGrace)
			case log != nil:
				log(line)
			}
		case <-done:
			done, grace = nil, time.After(stopGrace)
		case <-grace:
			if outgrown != nil {
				return nil, outgrown
			}
			return nil, ErrKilled
		}
	}
}

func decode(encoded string) (*satpb.Response, error) {
	response := &satpb.Response{}
	data, err := base64.StdEncoding.DecodeString(encoded)
	if err == nil {
		err = proto.Unmarshal(data, response)
	}
	if err != nil {
		return nil, fmt.Errorf("CP-SAT's response is unreadable: %w", err)
	}
	return response, nil
}

// Close ends the child and waits for it. It may be called again.
func (p *Process) Close() {
	_ = p.command.Process.Kill() // fails only if the child has ended already
	for open := true; open; {
		_, open = <-p.lines
	}
}

// lastWords says how the child ended, once lines is closed.
func (p *Process) lastWords() string {
	if first, _, _ := strings.Cut(strings.TrimSpace(string(p.stderr)), "\n"); first != "" {
		return first
	}
	if p.ended != nil {
		return p.ended.Error()
	}
	return "it ended without a word"
}

// head keeps the start of what is written to it.
type head []byte

func (h *head) Write(data []byte) (int, error) {
	const kept = 1000
	*h = append(*h, data[:min(len(data), kept-len(*h))]...)
	return len(data), nil
}
