// The shapes that the modules share. Those from the server are named as in Go, where their fields are explained.

/** @typedef {{ name: string, data: string }} Upload - with its data in base 64 */
/** @typedef {{ name: string, use: string, header: string[], help?: string[], rows: string[][], columns: Record<string, number> }} Sheet */
/** @typedef {{ sheets: Sheet[], settings: Record<string, string>, decimal: string, files?: Upload[] }} Project */
/** @typedef {{ sheet: string, row: number, field: string }} Place */
/** @typedef {Place & { text: string }} Remark */
/** @typedef {Place & { value: string }} Edit */
/** @typedef {{ label: string, edits: Edit[] }} Action */
/** @typedef {{ problems: Remark[], readings: Remark[], notes: string[], jobs: number }} Verdict */
/** @typedef {{ index: number, row: number, cells: string[], waits: string[], start: string, pinned: boolean, begun: boolean }} Job */
/** @typedef {{ advice: (Action & { gain: string })[], certainty: string, brief: string, chain: string[][] }} Explanation */

/**
 * @typedef {object} Plan
 * @property {string} result
 * @property {"optimal" | "feasible" | "infeasible" | "unknown"} status
 * @property {string} title
 * @property {string} text
 * @property {string} changes
 * @property {string} misfit
 * @property {string} chart
 * @property {{ difference: string, changed: string, present: string } | null} comparison
 * @property {string[] | null} header
 * @property {Job[]} jobs
 * @property {(Remark & { ways: Action[] })[]} clashes
 * @property {Action[]} ways
 * @property {string[]} details
 */

/**
 * All that is kept of one project. It is never changed in place, so an earlier one is an undo.
 * @typedef {object} Work
 * @property {Project} project
 * @property {string[]} notes - on how its files were read
 * @property {Plan | null} plan
 * @property {boolean} isFresh - whether the plan is of the project as it is now
 * @property {string} lastSchedule - the last result that had a schedule
 * @property {string} old - the result that new plans keep near
 * @property {{ today: string, planned: string[][], rows: string[][] } | null} report - of progress, while it is being filled in
 */

/**
 * The outcome of each call.
 * @typedef {object} Replies
 * @property {{ blank: Project, example: Upload, first: Upload[] | null, maxUpload: number, mostRows: number }} start
 * @property {{ project: Project | null, plan: Plan | null, notes: string[] | null }} open
 * @property {Project} match
 * @property {Verdict} check
 * @property {Upload} save
 * @property {{ rows: string[][] }} past
 * @property {{ edits: Edit[], problems: Remark[] }} record
 * @property {Plan} solve
 * @property {Explanation} explain
 * @property {{ chart: string }} curve
 * @property {object} stop
 */

/** @typedef {{ element: HTMLElement, draw: () => void }} View */

export {};
