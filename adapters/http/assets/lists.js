// Orders and plans from the history.
import { lookUp } from "./data.js";
import { choice, el, machineChoice, orderLink, panel, sheetLink, slot, stateBadge, table } from "./dom.js";
import { dueText, number, percent, timeText } from "./format.js";
import { cutShort, keptInAddress, mostRows, orderState, progress, readyText, searchBox, why } from "./parts.js";
import { may } from "./session.js";
import { scanResult } from "./trace.js";

const pageRows = 50;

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

export function ordersView(parameters, refresh) {
  const search = searchBox("Order, customer or a scanned label", refresh);
  const scanned = scanResult();
  const state = choice("State", [["", "All states"], ["open", "Open"], ["blocked", "Blocked"],
    ["completed", "Completed"], ["cancelled", "Cancelled"]], refresh);
  const filters = keptInAddress("orders", { search, state }, parameters);
  const list = pagedTable("orders", [
    ["Order", (order) => el("b", orderLink(order.order_id)), "whole-word"],
    ["State", orderState],
    ["Customer", (order) => order.customer],
    ["Pieces cut", (order) => progress(order.pieces_cut, order.pieces_ordered)],
    ["Due", (order) => dueText(order.due), "whole-word"],
    ["Ready", readyText, "whole-word"],
    ["Received", (order) => timeText(order.received_at), "whole-word minor"],
  ], "No order matches.", refresh);
  const newOrder = may("planner") && el("a.button.primary.last", { href: "#upload" }, "New order");
  return {
    tab: "orders",
    nodes: [panel("Orders", el("div.controls", search, state, newOrder), scanned, list)],
    async refresh() {
      const [found] = await Promise.all([scanned.load(search.value), list.load(filters())]);
      list.hidden = found && !list.querySelector("table");
    },
  };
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
    ["", (plan) => [sheetLink(plan.plan_id, "Cut sheet"), " · ", sheetLink(`${plan.plan_id}?format=labels`, "Labels")], "whole-word minor"],
  ], "No plan has been released.", refresh);
  return {
    tab: "plans",
    nodes: [panel("Plans", el("div.controls", machine), list)],
    showFloor: machine.showFloor,
    refresh: () => list.load(filters()),
  };
}
