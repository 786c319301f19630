// Calls to the program. They are private, and may change in any release.

/** @import { Replies } from "./types.js" */

const STOPPED = "f2rp is no longer running. Your work is kept in this browser: start f2rp again, and open the address that it gives.";

/**
 * Returns the last line of the reply, and tells of each line as it comes.
 * @template {keyof Replies} Name
 * @param {Name} name @param {object} request @param {{ signal?: AbortSignal, onLine?: (line: Replies[Name]) => void }} options
 * @returns {Promise<Replies[Name]>}
 */
export async function call(name, request = {}, { signal, onLine } = {}) {
  let outcome;
  for await (const line of linesOf(name, request, signal)) {
    signal?.throwIfAborted();
    outcome = JSON.parse(line);
    if (outcome.error) throw new Error(outcome.error);
    onLine?.(outcome);
  }
  return outcome;
}

/** @param {string} name @param {object} request @param {AbortSignal} [signal] */
async function* linesOf(name, request, signal) {
  try {
    const response = await fetch(new URL(name, import.meta.url), { method: "POST", body: JSON.stringify(request), signal });
    if (response.status === 403 || !response.body) throw new TypeError("another start of f2rp answers");
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    let rest = "";
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const lines = chunk.value.split("\n");
      lines[0] = rest + lines[0];
      rest = lines.pop() ?? "";
      yield* lines;
    }
  } catch (error) {
    throw error instanceof TypeError ? new Error(STOPPED) : error;
  }
}

/** What this start of the program offers. */
export const program = await call("start");
