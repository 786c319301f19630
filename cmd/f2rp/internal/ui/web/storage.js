// The browser's own database keeps each project, so that no reload, closed tab or stopped program loses one.

/** @import { Work } from "./types.js" */
/** @typedef {{ id: string, name: string, outcome: string, changed: number }} Entry */

import { notify } from "./dom.js";

const STORES = ["works", "entries"];
const UNKEPT = "This browser cannot keep your work, so save it before you close the page.";

/** @template T @param {IDBRequest<T>} request @returns {Promise<T>} */
const resultOf = (request) => new Promise((resolve, reject) => {
  request.onsuccess = () => resolve(request.result);
  request.onerror = () => reject(new Error(UNKEPT));
});

const opening = indexedDB.open("f2rp", 1);
opening.onupgradeneeded = () => STORES.forEach((name) => opening.result.createObjectStore(name));
const database = await resultOf(opening).catch(() => null);

/** The parts of the last work as they were written. Each has a record, so that an edit does not write the plan again. @type {Record<string, unknown>} */
let written = {};

/** @param {string} id */
const partsOf = (id) => IDBKeyRange.bound([id], [id, []]);

/** @param {(works: IDBObjectStore, entries: IDBObjectStore) => void} change */
function write(change) {
  if (!database) return notify(UNKEPT);
  const transaction = database.transaction(STORES, "readwrite");
  transaction.onabort = () => {
    written = {};
    notify(UNKEPT);
  };
  change(transaction.objectStore("works"), transaction.objectStore("entries"));
  transaction.commit();
}

/** @param {string} id @param {Work} work */
export const keep = (id, work) => write((works, entries) => {
  for (const [key, part] of Object.entries(work)) if (written.id !== id || written[key] !== part) works.put([key, part], [id, key]);
  written = { id, ...work };
  entries.put({ id, name: work.project.settings.name || "Untitled", outcome: work.plan?.title ?? "No plan yet", changed: Date.now() }, id);
});

/** @param {string} id */
export const forget = (id) => write((works, entries) => {
  works.delete(partsOf(id));
  entries.delete(id);
});

/** @param {string} id */
export async function recall(id) {
  const parts = database ? await resultOf(database.transaction("works").objectStore("works").getAll(partsOf(id))) : [];
  return parts.length > 0 ? /** @type {Work} */ (Object.fromEntries(parts)) : null;
}

/** Lists the projects, the latest first. */
export async function entries() {
  /** @type {Entry[]} */
  const all = database ? await resultOf(database.transaction("entries").objectStore("entries").getAll()) : [];
  return all.sort((a, b) => b.changed - a.changed);
}

const RELOAD_TIME = 1500; // milliseconds in which the page that this one replaces lets go of its id

let release = () => {};

/**
 * Reserves an id for this tab. If another tab has it, this one gets a new id, so that neither overwrites the other.
 * @param {string} id @returns {Promise<string>}
 */
export function reserve(id) {
  release();
  return new Promise((resolve) => {
    const hold = () => new Promise((free) => {
      release = () => free(null);
      resolve(id);
    });
    navigator.locks.request(id, { signal: AbortSignal.timeout(RELOAD_TIME) }, hold).catch(() => resolve(reserve(crypto.randomUUID())));
  });
}
