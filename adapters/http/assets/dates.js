// When the orders on a machine's card or station are due and will be ready.
import { get } from "./data.js";
import { el, orderLink } from "./dom.js";
import { dueText } from "./format.js";
import { readyText, why } from "./parts.js";

const longestQuery = 8000;

/** By order id. So many are asked for as fit in an address. */
export async function datesOf(ids) {
  let size = 0;
  const orders = [...new Set(ids)].filter((id) => (size += encodeURIComponent(JSON.stringify(id)).length + 3) < longestQuery);
  const rows = orders.length ? await get("order-dates", { orders: JSON.stringify(orders) }) : [];
  return new Map(rows.map((row) => [row.order_id, row]));
}

export function datesTable(orders) {
  const row = (order) => [
    el("tr", el("td", orderLink(order.order_id)), el("td", dueText(order.due)), el("td", readyText(order))),
    why(order) && el("tr", el("td"), el("td", { colspan: 2 }, why(order))),
  ];
  return orders.length > 0 && el("table.dates", el("thead", el("tr", ["Orders", "Due", "Ready"].map((name) => el("th", name)))), el("tbody", orders.map(row)));
}
