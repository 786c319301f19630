// Package native is the pure Go side of f2rp: the simulator, the paper's
// algorithms, and a search engine that needs no library.
//
// [Simulate] turns orders into a schedule, [Check] finds the faults of any
// schedule, and [Inspect] says what is known without a search. To search, call
// f2rp.Solve.
//
// Inside, each idea has a package: sim (the simulator), special (the cases that
// need no search), greedy (the first schedule), local (annealing), moves and exact
// (branch and bound), preempt (both searches, with preemption), and the lower
// bounds of bound, stars, priced and coarse. docs/methods.md describes them. They
// solve the paper's problem. Side constraints have plan and the packages below it,
// and steady, which keeps a new plan near an old one: see docs/constraints.md.
//
// # Words
//
// The engine uses the paper's words: p, q, alpha, beta, the pool, V and the mirror.
// These are its own.
//
// Of jobs and the pool:
//   - gain: a job's beta less its alpha. A negative one is a loss.
//   - size: the greater of a job's alpha and beta.
//   - capacity: V plus every gain that is not a loss.
//   - under way: started on M1, and not yet ended on M2.
//   - settled pool: what the pool holds once every job under way has ended.
//   - level: what the pool holds at some moment.
//   - kind: jobs that are equal in all four values.
//   - class: jobs with equal q and beta, which are alike once they have left M1.
//   - side: the instance or its mirror.
//
// Of running the engine:
//   - race: the search of one mode, in which all parts share a makespan and a bound.
//   - stage: the parts of one race, and their turns.
//   - work: a count of operations, at about a nanosecond each.
//   - task: a part that pauses whenever its budget of work runs out.
//   - turn, share: the work of one round of a stage; and a part's multiple of that.
//   - patience: the most work, or tries, that a part spends on one thing.
//   - heat: a temperature, in typical lengths of a job.
//   - coarse instance: a simpler one whose optimum is no longer. Its tolerance is the work
//     that it may lose, and its variety the logarithm of its number of sets of jobs.
//
// Of the exact search:
//   - floor: at a moment when M1 is free, the job that M2 runs, those that wait for
//     it, and the two clocks.
//   - backlog: the work that waits for M2.
//   - step: starting one more job on M1, with all that M2 does meanwhile.
//   - way, link: one of the steps that start a job; and that, with the state it is taken from.
//   - settle: let time pass on a floor until a job can start or M2 has a choice.
//   - state: a set of started jobs, and a floor.
//   - layer: the states in which the same number of jobs have started.
//   - shard: the part of a layer that one worker adds to at a time.
//   - pass: one sweep through the layers. Its width is how many states a layer keeps.
//   - rank: how promising a state looks. No proof rests on it.
//   - survey, tally: the sums over the unstarted jobs; and one bound's part of them.
//   - drop: leave out a state that might have led to a better schedule.
//   - cover: do whatever another state can, no later. To thin is to remove covered states.
//   - closing: the time that a machine must idle during the last few jobs, in any
//     schedule that beats the best known one. The opening is that of the mirror.
//   - ending: a set of last jobs, with the least idle time that it allows.
//   - probe: a short pass on the mirror, which finds a closing.
//
// Of the priced bound:
//   - price: what a walk earns for starting a job. It pays back every job's once, at its end.
//   - walk: steps from the first cell to the last, which may repeat jobs and skip others.
//   - ladder, rung: a count of the gains, or of the losses, so far; and its unit.
//   - cell: a rung on each of the two ladders.
//   - blur: make a floor simpler and no worse, by forgetting jobs and rounding down to a tick.
//   - bulk: how much is lost by forgetting a job.
//   - node, arc: a blurred floor; and a start or a wait that leads to another.
//   - need: the least settled pool that a node or an arc takes.
//   - spot: a node in a cell.
//   - hasty: starting a job before the one on M2 has ended.
//   - fineness: how many rungs, ticks and waiting jobs a table tells apart.
//   - sketch: the arcs that sampled walks have used.
//
// Of the stars bound:
//   - star: an operation and its partners, the operations that overlap it.
//   - weight: the share of a pair's overlap that counts for the star on M1.
//   - mark: V plus the gains of the jobs that have ended, up to and with some job.
//   - claim: how much of a job's mark its partners take. A band is a range of claims.
//   - road, toll: the range of marks; and the price of each unit of it, constant over a section.
//   - stretch: the part of a road that one job's gain or loss covers.
//   - doubt: how much more the partners that a star did not try may be worth.
//
// With preemption, where a layer counts the jobs that have left M1:
//   - stage of a job: ahead, on M1, on M2 or done.
//   - stint: a stretch of time in which each machine keeps to one job, or to none.
//   - lull: a moment with no job under way.
//   - walk: the ways from a state to the next layer or lull.
//   - rest: what a state has left, as an instance of its own.
//   - outrank: a job on M2 outranks one with no less work left and no larger beta.
//   - anchor: one of a set of jobs of which no two fit together.
//   - cut: a moment between two anchors.
//   - rider: any other job. It adds its toll, min(p, q), to the bound unless it is under way at a cut.
//   - horizon: the bound at which a search with full memory turns back.
//
// Of annealing:
//   - mark: the stored state of the simulator before some place in an order.
//   - agenda: with preemption, the order of starts and each job's manners.
//   - manners: whether a job interrupts M1, and how many jobs it passes for M2.
//   - seam: a place where a move has changed an agenda.
//
// Under constraints, where a layer counts the operations that have begun:
//   - future: the instance without the jobs that ended before now.
//   - contest: the search of a residual, in which all parts share a makespan and a bound.
//   - ceiling: a time by which some schedule ends, if there is any.
//   - supply: V plus the deliveries so far. It is useful if a better schedule could take it.
//   - head, due, tail: a job's earliest start, its latest end, and the time that must follow its end.
//   - pressed: having a latest start, through a deadline or a fixed start.
//   - tangled: having a job with p = q = 0 that comes after another such job.
//   - relaxation: the work that is left, without its constraints.
//   - core: a few of the jobs, with all their limits.
//   - guide: an order that a construction follows where it can.
//   - life, part, window: a run of coolings; the places that one works on; and those within its reach.
//   - leaning: what keeps a pass near the best schedule.
package native
