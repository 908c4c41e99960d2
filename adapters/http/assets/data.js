/** An answer other than 200. Any other error means that no answer came. */
export class Refusal extends Error {
  constructor(status, text) {
    super(text.trim());
    this.status = status;
  }
}

export const queryOf = (parameters) =>
  new URLSearchParams(Object.entries(parameters).filter(([, value]) => String(value ?? "").trim()));

/** The text of a route under api/. Empty parameters are left out. */
export async function ask(route, parameters = {}, { patience = 5000, ...options } = {}) {
  const response = await fetch(`api/${route}?${queryOf(parameters)}`, { ...options, signal: AbortSignal.timeout(patience) });
  const text = await response.text();
  if (!response.ok) throw new Refusal(response.status, text);
  return text;
}

export const get = async (route, parameters) => JSON.parse(await ask(route, parameters));
export const lookUp = (name, filters) => get(`history/${name}`, filters);

export const post = async (route, payload, patience) =>
  JSON.parse(await ask(route, {}, { method: "POST", body: JSON.stringify(payload), patience }));

/** For requests that are sent on: their numbers stay as they were written, where the browser can do that. */
export const parseExactly = (text) =>
  JSON.parse(text, (_key, value, context) =>
    (typeof value === "number" && context?.source && String(value) !== context.source ? JSON.rawJSON(context.source) : value));

export const machineTopic = (machine, leaf) =>
  `machines/${encodeURIComponent(machine).replace(/[!'()*]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`)}/${leaf}`;

export const newId = () =>
  `page-${Array.from(crypto.getRandomValues(new Uint8Array(12)), (byte) => byte.toString(16).padStart(2, "0")).join("")}`;

export const faultsText = (faults) => (faults ?? []).map(({ message }) => message).join("; ");

const unsaved = new Map();

/** A value that outlives a reload, and that all tabs share. Without storage it lasts as long as the page. */
export function kept(name, otherwise) {
  const key = `cutplan ${location.pathname} ${name}`;
  return {
    get() {
      try {
        return JSON.parse(unsaved.get(key) ?? localStorage.getItem(key)) ?? otherwise;
      } catch {
        return otherwise;
      }
    },
    set(value) {
      try {
        localStorage.setItem(key, JSON.stringify(value));
        unsaved.delete(key);
      } catch {
        unsaved.set(key, JSON.stringify(value));
      }
    },
  };
}
