// The schedule as a chart, and the orders that are late.
import { ask, get } from "./data.js";
import { choice, el, note, orderLink, panel, slot, viewLink } from "./dom.js";
import { dueText, lateReasonText, number, reasonText, timeText } from "./format.js";

/** The daemon draws it, as for `cutplan schedule`. The page's policy lets no script in it run. */
export function ganttChart(hours = () => "") {
  const chart = slot("div.gantt", (text) =>
    (text ? new DOMParser().parseFromString(text, "text/html").querySelector("svg") : note("Nothing is scheduled.")));
  chart.load = async () => {
    const zoom = parseFloat(getComputedStyle(document.documentElement).fontSize) / 16;
    chart.show(await ask("chart", { width: Math.max(320, Math.round(chart.clientWidth / zoom)), hours: hours() }).catch(() => ""));
  };
  return chart;
}

function lateList({ orders, count }) {
  if (!count) return note("No order is late.");
  const entry = (order) => el("li",
    el("p", el("b", orderLink(order.order_id)), el("span.note", order.customer),
      el("span.state.bad", order.reason ? reasonText(order.reason) : lateReasonText(order.late_reason) ?? "Late")),
    el("p", `Due ${dueText(order.due)}, `, order.ready_at ? `ready ${timeText(order.ready_at)}` : "with no date in sight"));
  return [el("ul.blocked.late", orders.map(entry)), count > orders.length && viewLink("schedule", {}, `${number(count)} orders are late`)];
}

/** The open orders that are late, those due first at the top. `load()` gives how many there are. */
export function lateOrders(limit) {
  const list = slot("div", lateList);
  list.load = async () => {
    const late = await get("late-orders", { limit });
    list.show(late);
    return late.count;
  };
  return list;
}

export function scheduleView(_parameters, refresh) {
  const span = choice("Span", [["", "All that is scheduled"], [8, "Next 8 hours"], [24, "Next 24 hours"], [168, "Next 7 days"]], refresh);
  const chart = ganttChart(() => span.value);
  const late = lateOrders(200);
  return {
    tab: "schedule",
    nodes: [panel("Schedule", el("div.controls", span), chart), panel("Late orders", late)],
    refresh: () => Promise.all([chart.load(), late.load()]),
  };
}
