const patience = 5000;

/** The JSON of a route under api/. Empty parameters are left out. */
export async function get(route, parameters = {}) {
  const query = new URLSearchParams(Object.entries(parameters).filter(([, value]) => String(value ?? "").trim()));
  const giveUp = new AbortController();
  const timer = setTimeout(() => giveUp.abort(), patience);
  try {
    const response = await fetch(`api/${route}?${query}`, { signal: giveUp.signal });
    if (!response.ok) throw new Error(await response.text());
    return await response.json();
  } finally {
    clearTimeout(timer);
  }
}

export const lookUp = (name, filters) => get(`history/${name}`, filters);
