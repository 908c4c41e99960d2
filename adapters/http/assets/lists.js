// Orders and plans from the history.
import { lookUp } from "./data.js";
import { choice, el, machineChoice, meter, note, orderLink, panel, sheetLink, slot, stateBadge, table } from "./dom.js";
import { length, number, percent, reasonText, timeText } from "./format.js";

const pageRows = 50;
const mostRows = 1000;

const progress = (done, whole) => el("span.progress", meter(done, whole), `${number(done)} / ${number(whole)}`);
const why = (row) => row.reason && el("span.why", el("b", reasonText(row.reason)), ` · ${row.message}`);
const cutShort = (rows) => rows.length >= mostRows && note(`These are the first ${number(mostRows)} rows.`);

/** A table of a look-up that grows on request. An answer that a later question has overtaken is dropped. */
function pagedTable(name, columns, whenEmpty, refresh) {
  let limit = pageRows;
  let asked = 0;
  const showMore = () => {
    limit = Math.min(mostRows, limit * 3);
    refresh();
  };
  const list = slot("div", ({ rows, more }) =>
    [table(columns, rows, whenEmpty, why), more ? el("button", { click: showMore }, "Show older") : cutShort(rows)]);
  list.load = async (filters) => {
    const question = ++asked;
    const rows = await lookUp(name, { ...filters, limit });
    if (question === asked) list.show({ rows, more: rows.length === limit && limit < mostRows });
  };
  return list;
}

/** Sets the controls from the address, and gives a function that reads them and writes them back to it. */
function keptInAddress(view, controls, parameters) {
  for (const [name, control] of Object.entries(controls)) {
    const value = parameters.get(name) ?? "";
    control.offer?.([[value, value]]);
    control.value = value;
  }
  return () => {
    const values = Object.fromEntries(Object.entries(controls).map(([name, control]) => [name, control.value]));
    const query = String(new URLSearchParams(Object.entries(values).filter(([, value]) => value)));
    const address = `#${view}${query && "?"}${query}`;
    if (location.hash !== address && location.hash.startsWith(`#${view}`)) history.replaceState(null, "", address);
    return values;
  };
}

export function ordersView(parameters, refresh) {
  let typing;
  const search = el("input", {
    type: "search", placeholder: "Order or customer", "aria-label": "Search orders", maxlength: 200,
    input() {
      clearTimeout(typing);
      typing = setTimeout(refresh, 200);
    },
  });
  const state = choice("State", [["", "All states"], ["open", "Open"], ["blocked", "Blocked"],
    ["completed", "Completed"], ["cancelled", "Cancelled"]], refresh);
  const filters = keptInAddress("orders", { search, state }, parameters);
  const list = pagedTable("orders", [
    ["Order", (order) => el("b", orderLink(order.order_id)), "whole-word"],
    ["State", (order) => stateBadge(order.state)],
    ["Customer", (order) => order.customer],
    ["Pieces cut", (order) => progress(order.pieces_cut, order.pieces_ordered)],
    ["Due", (order) => order.due, "whole-word"],
    ["Received", (order) => timeText(order.received_at), "whole-word minor"],
  ], "No order matches.", refresh);
  return { tab: "orders", nodes: [panel("Orders", el("div.controls", search, state), list)], refresh: () => list.load(filters()) };
}

export function plansView(parameters, refresh) {
  const machine = machineChoice(refresh);
  const filters = keptInAddress("plans", { machine }, parameters);
  const list = pagedTable("plans", [
    ["Plan", (plan) => el("b", sheetLink(plan.plan_id, `Plan ${plan.plan_id}`)), "whole-word"],
    ["State", (plan) => stateBadge(plan.state)],
    ["Machine", (plan) => plan.machine, "whole-word"],
    ["Material", (plan) => plan.material, "whole-word"],
    ["Stock cut", (plan) => progress(plan.stock_cut, plan.stock_used)],
    ["Patterns", (plan) => number(plan.patterns), "n minor"],
    ["Waste", (plan) => percent(plan.waste_percent), "n"],
    ["Released", (plan) => timeText(plan.released_at)],
    ["", (plan) => sheetLink(plan.plan_id, "Cut sheet"), "whole-word minor"],
  ], "No plan has been released.", refresh);
  return {
    tab: "plans",
    nodes: [panel("Plans", el("div.controls", machine), list)],
    showFloor: machine.showFloor,
    refresh: () => list.load(filters()),
  };
}

function orderFacts(order) {
  const facts = [["Customer", order.customer], ["Due", order.due], ["Priority", order.priority], ["Revision", order.revision],
    ["Machine", order.machine], ["Received", timeText(order.received_at)], ["Completed", timeText(order.completed_at)]];
  return el("section.panel",
    el("h1", order.order_id, stateBadge(order.state)),
    why(order),
    el("dl", el("div", el("dt", "Pieces cut"), el("dd", progress(order.pieces_cut, order.pieces_ordered))),
      facts.filter(([, value]) => value).map(([name, value]) => el("div", el("dt", name), el("dd", value)))));
}

function orderDetail({ order, lines, pieces, events }) {
  if (!order) return note("There is no such order.");
  const span = (first, last) => (first === last ? number(first) : `${number(first)} to ${number(last)}`);
  return [
    orderFacts(order),
    panel("Lines", table([
      ["Line", (line) => line.line_id],
      ["Length", (line) => el("b", length(line.length_mm)), "n"],
      ["Material", (line) => line.material],
      ["Label", (line) => line.label],
      ["Released", (line) => number(line.released), "n"],
      ["Cut", (line) => progress(line.cut, line.quantity)],
    ], lines, "It has no lines.", why), cutShort(lines)),
    panel("Where its pieces come from", table([
      ["Line", (piece) => piece.line_id],
      ["Length", (piece) => el("b", length(piece.length_mm)), "n"],
      ["Plan", (piece) => sheetLink(piece.plan_id, `Plan ${piece.plan_id}`), "whole-word"],
      ["Machine", (piece) => piece.machine, "whole-word minor"],
      ["Pattern", (piece) => piece.seq, "n"],
      ["Stock", (piece) => piece.stock_id],
      ["Repeats", (piece) => span(piece.first_repeat, piece.last_repeat), "n"],
      ["Cut", (piece) => [progress(piece.cut, piece.quantity), piece.plan_state === "aborted" && stateBadge("aborted")]],
    ], pieces, "Nothing is released yet."), cutShort(pieces)),
    panel("Events", table([
      ["Time", (event) => timeText(event.at), "whole-word"],
      ["Event", (event) => event.kind.replaceAll("_", " "), "whole-word"],
      ["Detail", (event) => event.detail],
    ], events, "Nothing has happened yet.")),
  ];
}

export function orderView(parameters) {
  const detail = slot("div.stack", orderDetail);
  const filters = { order: parameters.get("id"), limit: mostRows };
  return {
    tab: "orders",
    nodes: [detail],
    async refresh() {
      if (!filters.order?.trim()) return detail.show({});
      const [[order], lines, pieces, events] =
        await Promise.all(["orders", "lines", "pieces", "events"].map((name) => lookUp(name, filters)));
      detail.show({ order, lines, pieces, events });
    },
  };
}
