// Every node is made here, and every string becomes a text node: nothing is ever parsed as markup.

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name === "style") Object.assign(node.style, value);
    else if (typeof value === "function") node.addEventListener(name, value);
    else node.setAttribute(name, value);
  }
  node.append(...children.flat(Infinity).filter((child) => child || child === 0));
  return node;
}

/** `el("p.note", "text")` or `el("a", {href}, child, ...)`. */
export function el(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const node = document.createElement(tag);
  node.classList.add(...classes);
  return fill(node, children[0]?.constructor === Object ? children.shift() : {}, children);
}

export const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** A node with `show(data)`. It is drawn again only when the data differ, so no tap or selection is lost. */
export function slot(selector, draw) {
  const node = el(selector);
  let shown;
  node.show = (data) => {
    const key = JSON.stringify(data);
    if (key === shown) return;
    shown = key;
    node.replaceChildren();
    fill(node, {}, [draw(data)]);
  };
  return node;
}

export const panel = (title, ...children) => el("section.panel", el("h2", title), children);
export const note = (text) => el("p.note", text);
export const viewLink = (view, parameters, ...children) =>
  el("a", { href: `#${view}?${new URLSearchParams(parameters)}` }, children);
export const orderLink = (id) => viewLink("order", { id }, id);
export const heatLink = (heat) => heat && viewLink("trace", { search: heat }, heat);
export const sheetLink = (id, text) => el("a", { href: `plans/${id}` }, text);

const states = {
  recall: ["Recalled", "bad"], silent: ["Silent", "bad"], late: ["Late", "bad"],
  cut: ["Cutting", "good"], held: ["Held", "warn"], idle: ["Idle", "plain"],
  accepted: ["Accepted", "plain"], planned: ["Planned", "plain"], released: ["Released", "busy"],
  in_progress: ["In progress", "busy"], running: ["Running", "busy"], blocked: ["Blocked", "bad"],
  completed: ["Completed", "good"], cancelled: ["Cancelled", "plain"], aborted: ["Aborted", "warn"],
};

export function stateBadge(state) {
  const [text, tone] = states[state] ?? [state, "plain"];
  return el(`span.state.${tone}`, text);
}

export const meter = (done, whole) =>
  el("span.meter", el("i", { style: { width: `${whole ? Math.min(100, (100 * done) / whole) : 0}%` } }));

export function ticks({ done, repeat }) {
  const mostTicks = 40;
  if (repeat > mostTicks) return el("div.ticks", meter(done, repeat));
  return el("div.ticks", Array.from({ length: repeat }, (_, index) => el(index < done ? "b.done" : "b")));
}

/** Each column is [heading, row => content, class?]. A row's `remark` stands below it, across all columns. */
export function table(columns, rows, whenEmpty, remark = () => null) {
  if (!rows.length) return note(whenEmpty);
  const cells = (tag, content) => el("tr", columns.map((column) =>
    el(tag, { class: column[2] ?? "", "data-heading": column[0] }, content(column))));
  return el("div.scroll", el("table.records",
    el("thead", cells("th", ([heading]) => heading)),
    el("tbody", rows.map((row) => [
      cells("td", ([, content]) => content(row)),
      remark(row) && el("tr.remark", el("td", { colspan: columns.length }, remark(row))),
    ]))));
}

/** A drop-down list of [value, text] pairs. */
export function choice(label, options, changed) {
  const list = el("select", { "aria-label": label, change: changed });
  list.offer = (pairs) => {
    const fresh = pairs.filter(([value]) => ![...list.options].some((option) => option.value === String(value)));
    list.append(...fresh.map(([value, text]) => el("option", { value }, text)));
  };
  list.offer(options);
  return list;
}

export function machineChoice(changed) {
  const list = choice("Machine", [["", "All machines"]], changed);
  list.showFloor = (floor) => list.offer(floor.machines.map(({ id }) => [id, id]));
  return list;
}
