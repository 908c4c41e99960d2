// The machines, and what needs attention.
import { bar, slants, tint } from "./bar.js";
import { yieldChart } from "./chart.js";
import { get, lookUp } from "./data.js";
import { datesOf, datesTable } from "./dates.js";
import { el, meter, note, orderLink, panel, sheetLink, slot, stateBadge, ticks, viewLink } from "./dom.js";
import { counted, dueText, lastDays, length, number, percent, reasonText, timeText } from "./format.js";
import { ganttChart, lateOrders } from "./schedule.js";

const ordersShown = 5;
const chartDays = 14;

const andMore = (all, shown) => (all > shown ? ` and ${number(all - shown)} more` : "");

function cutList(pattern) {
  const owners = (cut) => [
    slants(cut) && [slants(cut), " "],
    cut.lines.map((line, index) => [index > 0 && ", ", line.turned && [el("span.turned", line.turned), " "],
      orderLink(line.order), line.label && [" ", el("bdi", line.label)]]),
    andMore(cut.line_count, cut.lines.length),
  ];
  const restKind = pattern.leaves_remnant ? "remnant" : "scrap";
  return el("ul.cuts",
    pattern.cuts.map((cut, index) =>
      el("li", el(`i.${tint(index)}`), el("b", `${number(cut.count)} × ${length(cut.length_mm)}`), el("span", owners(cut)))),
    pattern.rest_mm > 0 &&
      el("li.rest", el(`i.${restKind}`), el("b", length(pattern.rest_mm)),
        el("span", pattern.leaves_remnant ? ["Remnant: keep it", pattern.remnant && ` as ${pattern.remnant}`] : "Scrap")));
}

function currentWork(plan) {
  const { pattern } = plan;
  return [
    el("div.now",
      el("p.count", el("b", number(pattern.done)), ` / ${number(pattern.repeat)}`, el("small", " cut")),
      el("div.what",
        el("p", `Pattern ${pattern.seq} of ${plan.patterns}`),
        el("p.stock", plan.material, " ", el("span.whole-word", length(pattern.stock_length_mm))),
        el("p.note", `Stock ${pattern.stock}`))),
    ticks(pattern),
    bar(pattern),
    cutList(pattern),
    el("div.whole", sheetLink(plan.plan_id, `Plan ${plan.plan_id}`), meter(plan.stock_cut, plan.stock_used),
      el("span", `${number(plan.stock_cut)} of ${number(plan.stock_used)} cut`)),
  ];
}

function noWork({ state, plan }) {
  return el("div.waiting",
    el("p", state === "held" ? "Held until it is resumed" : "Nothing to cut"),
    plan && el("p.note", "Last: ", sheetLink(plan.plan_id, `plan ${plan.plan_id}`), `, ${plan.material}, ${plan.state}`));
}

function queue({ drafts, draft_count }) {
  const entry = (draft) => el("li",
    el("b", draft.material),
    el("span.size", `${number(draft.stock_used)} stock · ${counted(draft.patterns, "pattern")}`),
    el("span.orders", draft.orders.map((id, index) => [index > 0 && ", ", orderLink(id)]),
      andMore(draft.order_count, draft.orders.length)));
  return el("div.queue", el("h3", "Next"),
    drafts.length ? el("ol", drafts.map(entry)) : note("The queue is empty."),
    draft_count > drafts.length && note(andMore(draft_count, drafts.length)));
}

function machineCard(machine) {
  return el(`article.machine.${machine.silent_since ? "silent" : machine.state}`, el("div.face",
    el("header", el("h2", viewLink("machine", { id: machine.id }, machine.id)),
      stateBadge(machine.silent_since ? "silent" : machine.state), el("span.to-station", viewLink("station", { id: machine.id }, "Station"))),
    machine.silent_since && el("p.why", `No report since ${timeText(machine.silent_since)}`),
    machine.plan?.pattern ? currentWork(machine.plan) : noWork(machine),
    queue(machine),
    datesTable(machine.dates)));
}

const ordersOn = ({ plan, drafts }) => [...new Set([
  ...(plan?.pattern?.cuts ?? []).flatMap(({ lines }) => lines.map(({ order }) => order)), ...drafts.flatMap(({ orders }) => orders),
])].slice(0, ordersShown);

/** Each card is drawn on its own, so that a busy machine does not disturb a tap on another. */
function machineCards(selector, wanted) {
  const cards = new Map();
  const cardOf = (id) => cards.get(id) ?? cards.set(id, slot("div.card", machineCard)).get(id);
  const grid = slot(selector, (ids) => (ids.length ? ids.map(cardOf) : note("No such machine is configured.")));
  let machines = [];
  let dates = new Map();
  const draw = () => machines.forEach((machine) =>
    cardOf(machine.id).show({ ...machine, dates: ordersOn(machine).map((id) => dates.get(id)).filter(Boolean) }));
  grid.showFloor = (floor) => {
    machines = floor.machines.filter(wanted).sort((a, b) => a.id.localeCompare(b.id, "en", { numeric: true }));
    grid.show(machines.map(({ id }) => id));
    draw();
  };
  grid.load = async () => {
    dates = await datesOf(machines.flatMap(ordersOn));
    draw();
  };
  return grid;
}

function figures({ open, late, today }) {
  const figure = (value, name, link, tone = "plain") =>
    el(`div.figure.${tone}`, viewLink(...link, el("b", value), el("span", name)));
  return [
    figure(number(Object.values(open).reduce((sum, count) => sum + count, 0)), "open orders", ["orders", { state: "open" }]),
    figure(number(open.blocked), "blocked", ["orders", { state: "blocked" }], open.blocked ? "bad" : "plain"),
    figure(number(late), "late", ["schedule", {}], late ? "bad" : "plain"),
    figure(number(today?.stock_used ?? 0), "stock cut today", ["yield", {}]),
    figure(percent(today?.yield_percent), "yield today", ["yield", {}]),
    figure(number(today?.changeovers ?? 0), "changeovers today", ["yield", {}]),
  ];
}

function blockedList({ orders, count }) {
  if (!orders.length) return note("No order is blocked.");
  const entry = (order) => el("li",
    el("p", el("b", orderLink(order.order_id)), el("span.note", order.customer),
      el("span.state.bad", reasonText(order.reason))),
    order.due && el(order.late ? "p.why" : "p.note", `Due ${dueText(order.due)}`, order.late ? ", late" : ""),
    el("p", order.message));
  return [el("ul.blocked", orders.map(entry)),
    count > orders.length && viewLink("orders", { state: "blocked" }, `All ${number(count)} blocked orders`)];
}

export function floorView() {
  const summary = slot("div.figures", figures);
  const machines = machineCards("div.machines", () => true);
  const gantt = ganttChart();
  const late = lateOrders(ordersShown);
  const blocked = slot("div", blockedList);
  const chart = yieldChart(220);
  return {
    tab: "floor",
    nodes: [summary, machines, panel("Schedule", gantt),
      el("div.pair", panel("Late orders", late), panel("Blocked orders", blocked), panel("Yield by day", chart))],
    showFloor: machines.showFloor,
    async refresh() {
      const days = lastDays(chartDays);
      const [open, orders, rows, lateCount] = await Promise.all([
        get("open-orders"),
        lookUp("orders", { state: "blocked", limit: ordersShown }),
        lookUp("yield", { by: "day", since: days[0] }),
        late.load(),
        gantt.load(),
        machines.load(),
      ]);
      summary.show({ open, late: lateCount, today: rows.find((row) => row.day === days.at(-1)) });
      blocked.show({ orders, count: open.blocked });
      chart.showDays(days, rows);
    },
  };
}

/** One machine as large as the screen, for a display beside it. */
export function machineView(parameters) {
  const machines = machineCards("div.machines.alone", ({ id }) => id === parameters.get("id"));
  return { tab: "floor", nodes: [machines], showFloor: machines.showFloor, refresh: machines.load };
}
