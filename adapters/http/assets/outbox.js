// Requests that must arrive exactly once. Each is stored before it is sent, and repeated unchanged, in order, until it
// has a receipt. The daemon's rules make a repeat harmless: counts are cumulative, and all else has a request_id.
import { faultsText, kept, newId, post, Refusal } from "./data.js";
import { el, slot } from "./dom.js";

const retryInterval = 1000;
const overdueAfter = 1500;

const entries = kept("outbox", []);
const notices = kept("notices", []);
const listeners = new Set();
const waiting = new Map();
const checks = new Map();
let sending = false;

export const unsent = () => entries.get();
export const hasOverdue = () => unsent().some((entry) => entry.problem || Date.now() - entry.at > overdueAfter);

/** `listener(entry)` is called on every change, with the entry if that has just been accepted. */
export function watchOutbox(listener) {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** `check(entry)` runs before each try of an entry of this kind, and gives `{drop?, notice?}`. */
export const checkBeforeSending = (kind, check) => checks.set(kind, check);

const changed = (arrived) => listeners.forEach((listener) => listener(arrived));
const update = (id, change) => entries.set(unsent().map((entry) => (entry.id === id ? { ...entry, ...change } : entry)));

/** It stays on the screen until somebody has read it. */
function notify(id, tone, text) {
  notices.set([...notices.get().filter((notice) => notice.id !== id), { id, tone, text }]);
}

/** `text` names the request for people. Resolves with its receipt, if that comes while this page is open. */
export function send(topic, payload, text, extra = {}) {
  const id = newId();
  entries.set([...unsent(), { id, topic, payload, text, at: Date.now(), ...extra }]);
  const receipt = new Promise((resolve) => waiting.set(id, resolve));
  changed();
  setTimeout(changed, overdueAfter + 50);
  flush();
  return receipt;
}

/** The receipt; nothing if the entry is not to be sent. Throws while there is no final answer. */
async function deliver(entry) {
  const { drop, notice } = (await checks.get(entry.kind)?.(entry)) ?? {};
  if (notice) notify(entry.id, drop ? "bad" : "warn", notice);
  if (drop) return null;
  update(entry.id, { tried: true });
  try {
    return await post(`send/${entry.topic}`, entry.payload);
  } catch (error) {
    if (![400, 403, 404, 413].includes(error.status)) throw error;
    return { result: "rejected", errors: [error] };
  }
}

function settle(entry, receipt) {
  const rejected = receipt?.result === "rejected";
  if (rejected && !(entry.inDialog && waiting.has(entry.id) && !entry.problem)) {
    notify(entry.id, "bad", `${entry.text} was not booked: ${faultsText(receipt.errors)}`);
  } else if (!rejected && receipt?.warnings?.length) {
    notify(entry.id, "warn", `${entry.text}: ${faultsText(receipt.warnings)}`);
  }
  entries.set(unsent().filter(({ id }) => id !== entry.id));
  waiting.get(entry.id)?.(receipt);
  waiting.delete(entry.id);
  changed(receipt && !rejected ? entry : undefined);
}

async function flush() {
  if (sending) return;
  sending = true;
  for (let entry; (entry = unsent()[0]);) {
    try {
      settle(entry, await deliver(entry));
    } catch (error) {
      update(entry.id, { problem: error instanceof Refusal ? error.message : "The daemon does not answer." });
      waiting.get(entry.id)?.(null);
      waiting.delete(entry.id);
      changed();
      break;
    }
  }
  sending = false;
}

function banners({ late, problem, notes }) {
  const read = (id) => {
    notices.set(notices.get().filter((notice) => notice.id !== id));
    changed();
  };
  return [
    late.length > 0 && el("div.banner.bad.unsent", el("p",
      el("b", `Not arrived: ${late.slice(0, 3).join(", ")}${late.length > 3 ? ` and ${late.length - 3} more` : ""}`),
      el("span", `${problem ?? ""} It is kept on this device and sent again by itself. Do not enter it again.`))),
    notes.map(({ id, tone, text }) => el(`div.banner.${tone}`, el("p", el("b", text)), el("button", { click: () => read(id) }, "OK"))),
  ];
}

/** Shows what has not arrived and what was refused in `node`, and keeps sending. */
export function startOutbox(node) {
  const shown = slot("div", banners);
  const show = () =>
    shown.show({ late: hasOverdue() ? unsent().map(({ text }) => text) : [], problem: unsent()[0]?.problem, notes: notices.get() });
  node.append(shown);
  watchOutbox(show);
  addEventListener("storage", () => changed());
  setInterval(flush, retryInterval);
  show();
  flush();
}
