package compare

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"example.com/f2rp/compare/internal/campaign"
	"example.com/f2rp/compare/internal/runs"
	"example.com/f2rp/cpmodel"
	"example.com/f2rp/internal/system/safefile"
	"example.com/f2rp/shop"
)

// Options say how to run a campaign. The zero value runs all of it, one run at a time.
type Options struct {
	// Shard, from 1, is which of Shards even parts to run.
	Shard, Shards int
	// Parallel is how many runs go at once.
	Parallel int
	// Workers and TimeLimit, unless zero, replace those of every solver. They are part
	// of a run's identity, so runs that were made with others do not count.
	Workers   int
	TimeLimit time.Duration

	// OnProgress, if set, is called before the first run and after each, one call at a time.
	OnProgress func(Progress)
	// OnWarning, if set, is told of anything that makes the figures less sure.
	OnWarning func(string)
}

// Progress is how far a campaign has come.
type Progress struct {
	Done, Total int           // runs of this shard, with those from earlier times
	Left        time.Duration // an estimate
	Latest      string        // the run that has just ended, in words
}

// Run makes the runs of the campaign at path that dir does not have yet. Each is
// stored as it ends, so after an interruption or a kill the next call resumes. A
// run that crashes is stored as failed. If another process is running the same
// shard into dir, Run waits for it; where files cannot be locked, it warns and
// goes on. When ctx ends, Run returns its error.
func Run(ctx context.Context, path, dir string, options Options) error {
	if options.Shard == 0 && options.Shards == 0 {
		options.Shard, options.Shards = 1, 1
	}
	if options.Shard < 1 || options.Shard > options.Shards || options.Parallel < 0 {
		return fmt.Errorf("shard %d of %d, %d at once, makes no sense; shards count from 1", options.Shard, options.Shards, options.Parallel)
	}
	c, err := campaign.Read(path, strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)))
	if err != nil {
		return err
	}
	r := runner{Options: options, hashes: map[*campaign.Solver]string{}, pace: map[*campaign.Solver]*pace{}, versions: versions(), machine: machine()}
	r.Parallel = max(1, r.Parallel)
	for _, line := range c.Tables {
		r.warn(line)
	}
	if err := r.prepareSolvers(c); err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return fmt.Errorf("%w; choose another folder for the runs", err)
	}
	err = safefile.Check(filepath.Join(dir, runs.PlanName), c.Inputs...)
	for _, file := range reportFiles {
		err = cmp.Or(err, safefile.Check(filepath.Join(dir, file.name), c.Inputs...))
	}
	if err != nil {
		return err
	}
	if r.log, err = runs.Open(ctx, dir, r.Shard, r.Shards, r.warn); err != nil {
		return err
	}
	remaining, err := r.plan(c, dir)
	if err == nil {
		err = r.runAll(ctx, remaining)
	}
	return errors.Join(err, r.log.Close())
}

type runner struct {
	Options
	hashes   map[*campaign.Solver]string
	versions runs.Versions
	machine  runs.Machine

	mu       sync.Mutex
	log      *runs.Log
	progress Progress
	pace     map[*campaign.Solver]*pace
}

// pace is how long a solver's runs have taken, and how many it has left.
type pace struct {
	spent      time.Duration
	done, left int
}

func (r *runner) warn(message string) {
	if r.OnWarning != nil {
		r.OnWarning(message)
	}
}

// prepareSolvers lays the limits of the options over each solver's, and checks that it can run.
func (r *runner) prepareSolvers(c *campaign.Campaign) error {
	workers := 0
	for i := range c.Solvers {
		solver := &c.Solvers[i]
		solver.Options.Workers = cmp.Or(r.Workers, solver.Options.Workers)
		solver.Options.TimeLimit = cmp.Or(r.TimeLimit, solver.Options.TimeLimit)
		if err := solver.Options.Validate(); err != nil {
			return err
		}
		r.hashes[solver], r.pace[solver] = solverHash(solver), &pace{}
		workers = max(workers, optionsOf(solver).Workers)
		if _, err := cpmodel.Library(); err != nil && solver.Options.Engine == shop.EngineCP {
			return err
		}
	}
	if cores := runtime.GOMAXPROCS(0); r.Parallel*workers > cores {
		r.warn(fmt.Sprintf("%d at once with %d workers each is more than the %d cores, so times will be too long; lower the workers or --parallel", r.Parallel, workers, cores))
	}
	return nil
}

func (r *runner) key(job campaign.Job) runs.Key {
	return runs.Key{
		Instance: job.Case.Instance.Name, InstanceHash: job.Case.Hash, Solver: job.Solver.Name, SolverHash: r.hashes[job.Solver], Mode: job.Mode, Seed: job.Seed,
	}
}

// plan records the campaign in the folder, and returns the runs that are not there yet.
func (r *runner) plan(c *campaign.Campaign, dir string) ([]campaign.Job, error) {
	stored := map[runs.Key]bool{}
	for line, err := range runs.Lines(dir) {
		if err != nil {
			return nil, err
		}
		var record runs.Record
		if json.Unmarshal(line.Data, &record) == nil { // the report tells of damaged lines
			stored[record.Key] = true
		}
		if err := runs.CheckFormat(line.Place, record.Format); err != nil {
			return nil, err
		}
	}
	plan := runs.Plan{Name: c.Title, Modes: c.Modes, Seeds: c.Seeds, Known: c.Known}
	for _, instance := range c.Cases {
		plan.Instances = append(plan.Instances, runs.Named{Name: instance.Instance.Name, Hash: instance.Hash})
	}
	for i, solver := range c.Solvers {
		plan.Solvers = append(plan.Solvers, runs.Named{Name: solver.Name, Hash: r.hashes[&c.Solvers[i]]})
	}
	for key := range stored {
		if !slices.Contains(plan.Solvers, runs.Named{Name: key.Solver, Hash: key.SolverHash}) {
			r.warn(dir + " has runs with other solvers or limits, or of another build of f2rp; they stay there, and do not count. " +
				"To resume a campaign, or to add a shard, give the same --workers and --time-limit as before")
			break
		}
	}
	jobs := c.Jobs(r.Shard, r.Shards)
	r.progress.Total = len(jobs)
	jobs = slices.DeleteFunc(jobs, func(job campaign.Job) bool { return stored[r.key(job)] })
	r.progress.Done = r.progress.Total - len(jobs)
	for _, job := range jobs {
		r.pace[job.Solver].left++
	}
	return jobs, runs.WritePlan(dir, plan)
}

func (r *runner) runAll(ctx context.Context, jobs []campaign.Job) error {
	r.announce()
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(r.Parallel)
	for _, job := range jobs {
		if running.Err() == nil {
			group.Go(func() error { return r.runOne(running, job) })
		}
	}
	return cmp.Or(group.Wait(), ctx.Err())
}

func (r *runner) runOne(ctx context.Context, job campaign.Job) error {
	began, in, options := time.Now(), job.Case.Instance, job.Solver.Options
	options.Mode, options.Seed = job.Mode, job.Seed
	a := solveApart(ctx, question{Instance: in, Options: options})
	if ctx.Err() != nil && a.Result.Status == "" {
		return ctx.Err()
	}
	record := runs.Record{
		Key: r.key(job), Family: job.Case.Family, Status: cmp.Or(a.Result.Status, runs.Failed), Error: a.Error, Options: optionsOf(job.Solver),
		PeakMemory: a.PeakMemory, Finished: time.Now().UTC(), Versions: r.versions, Machine: r.machine,
	}
	if strings.Contains(a.Error, cpmodel.ErrNoLibrary.Error()) {
		return errors.New(a.Error) // every other run would fail too
	}
	line, err := runs.Line(record, in, a.Result)
	if err != nil {
		return err
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if err := r.log.Append(line); err != nil {
		return err
	}
	p := r.pace[job.Solver]
	p.spent, p.done, p.left = p.spent+time.Since(began), p.done+1, p.left-1
	r.progress.Done++
	r.progress.Latest = fmt.Sprintf("%s on %s, %s: %s", record.Solver, record.Instance, record.Mode, record.Status)
	r.announce()
	return nil
}

// announce expects a solver to keep its pace, counting one run at its time limit as a start.
func (r *runner) announce() {
	r.progress.Left = 0
	for solver, p := range r.pace {
		r.progress.Left += (p.spent + solver.Options.TimeLimit) / time.Duration(p.done+1) * time.Duration(p.left) / time.Duration(r.Parallel)
	}
	if r.OnProgress != nil {
		r.OnProgress(r.progress)
	}
}
