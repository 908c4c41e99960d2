// One order, and what a planner can do to it.
import { ask as read, lookUp, parseExactly, post } from "./data.js";
import { el, note, panel, sheetLink, slot, stateBadge, table } from "./dom.js";
import { dueText, isDay, length, number, pieceText, timeText, wallTime } from "./format.js";
import { accepted, ask, field, textBox } from "./forms.js";
import { cutShort, mostRows, orderState, progress, repeatsText, why } from "./parts.js";
import { may } from "./session.js";
import { heatTable } from "./trace.js";

/** A day, and a time that may stay empty. Both are the shop's. */
export function dueFields(due, changed = () => {}) {
  const [day, time] = !due ? [] : isDay(due) ? [due] : wallTime(due).split("T");
  const dayBox = textBox("due", day, { type: "date", change: changed });
  const timeBox = textBox("due-time", time, { type: "time", change: changed });
  return {
    nodes: [field("Due", dayBox), field("At (optional)", timeBox)],
    isChanged: () => dayBox.value !== (day ?? "") || timeBox.value !== (time ?? ""),
    value: () => dayBox.value && dayBox.value + (timeBox.value && `T${timeBox.value}:00`),
  };
}

function askChange(order, refresh) {
  const due = dueFields(order.due);
  const priority = textBox("priority", order.priority, { type: "number", step: 1, required: "" });
  let stored;
  ask({
    title: `Change ${order.order_id}`,
    body: [el("div.fields", due.nodes, field("Priority (higher first)", priority)),
      note(`This sends the order again as revision ${order.revision + 1}. A system that also sends it must go on from ${order.revision + 2}.`)],
    confirm: "Save",
    async act() {
      stored ??= parseExactly(await read("order-document", { order: order.order_id }));
      // The revision is the one after that on the screen, so a change by somebody else since is not overwritten.
      const revised = { ...stored, revision: order.revision + 1, priority: Number(priority.value) };
      if (due.isChanged()) revised.due = due.value() || undefined;
      accepted(await post("send/orders/submit", revised));
      refresh();
    },
  });
}

function askCancel(order, refresh) {
  ask({
    title: `Cancel ${order.order_id}?`,
    body: el("p", "This is final: its id cannot be used again. Pieces that are released are still cut, unless their machine can be recalled."),
    confirm: "Cancel the order",
    tone: "danger",
    async act() {
      accepted(await post("send/orders/cancel", { order_id: order.order_id }));
      refresh();
    },
  });
}

function orderFacts(order, refresh) {
  const facts = [["Customer", order.customer], ["Due", dueText(order.due)], ["Ready", !order.completed_at && timeText(order.ready_at)],
    ["Priority", order.priority], ["Revision", order.revision], ["Machine", order.machine],
    ["Received", timeText(order.received_at)], ["Completed", timeText(order.completed_at)]];
  const isOpen = order.state !== "completed" && order.state !== "cancelled";
  return el("section.panel",
    el("h1", order.order_id, orderState(order)),
    why(order),
    el("dl", el("div", el("dt", "Pieces cut"), el("dd", progress(order.pieces_cut, order.pieces_ordered))),
      facts.filter(([, value]) => value).map(([name, value]) => el("div", el("dt", name), el("dd", value)))),
    isOpen && may("planner") && el("div.controls.below",
      el("button", { click: () => askChange(order, refresh) }, "Change due date or priority"),
      el("button", { click: () => askCancel(order, refresh) }, "Cancel order")));
}

function orderDetail({ order, lines, pieces, trace, events }, refresh) {
  if (!order) return note("There is no such order.");
  return [
    orderFacts(order, refresh),
    panel("Lines", table([
      ["Line", (line) => line.line_id],
      ["Length", (line) => el("b", pieceText(line)), "n"],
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
      ["Repeats", repeatsText, "n"],
      ["Cut", (piece) => [progress(piece.cut, piece.quantity), piece.plan_state === "aborted" && stateBadge("aborted")]],
    ], pieces, "Nothing is released yet."), cutShort(pieces)),
    trace.some(({ heat }) => heat) && panel("Heats", heatTable(trace)),
    panel("Events", table([
      ["Time", (event) => timeText(event.at), "whole-word"],
      ["Event", (event) => event.kind.replaceAll("_", " "), "whole-word"],
      ["Detail", (event) => event.detail],
      ["By", (event) => event.user],
    ], events, "Nothing has happened yet.")),
  ];
}

export function orderView(parameters, refresh) {
  const detail = slot("div.stack", (shown) => orderDetail(shown, refresh));
  const filters = { order: parameters.get("id"), limit: mostRows };
  return {
    tab: "orders",
    nodes: [detail],
    async refresh() {
      if (!filters.order?.trim()) return detail.show({});
      const [[order], lines, pieces, trace, events] =
        await Promise.all(["orders", "lines", "pieces", "trace", "events"].map((name) => lookUp(name, filters)));
      detail.show({ order, lines, pieces, trace, events });
    },
  };
}
