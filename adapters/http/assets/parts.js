// What several lists share.
import { el, meter, note, stateBadge } from "./dom.js";
import { lateReasonText, number, reasonText, timeText } from "./format.js";

export const mostRows = 1000;

export const progress = (done, whole) => el("span.progress", meter(done, whole), `${number(done)} / ${number(whole)}`);
export const cutShort = (rows) => rows.length >= mostRows && note(`These are the first ${number(mostRows)} rows.`);
export const repeatsText = ({ first_repeat, last_repeat }) =>
  (first_repeat === last_repeat ? number(first_repeat) : `${number(first_repeat)} to ${number(last_repeat)}`);

export const orderState = (order) => el("span.states", stateBadge(order.state), Boolean(order.late) && stateBadge("late"));
export const readyText = (order) => timeText(order.completed_at ?? order.ready_at);

/** Why an order or a line is blocked, or else why it is late. */
export function why(row) {
  if (row.reason) return el("span.why", el("b", reasonText(row.reason)), ` · ${row.message}`);
  return Boolean(row.late) && el("span.why", el("b", "Late"), row.late_reason && ` · ${lateReasonText(row.late_reason)}`);
}

/** After Enter its text is selected, so that the next scan replaces it. */
export function searchBox(placeholder, changed) {
  let typing;
  const box = el("input", {
    type: "search", placeholder, "aria-label": placeholder, maxlength: 900, autocapitalize: "none",
    input() {
      clearTimeout(typing);
      typing = setTimeout(changed, 200);
    },
    keydown: (event) => event.key === "Enter" && box.select(),
  });
  return box;
}

/** Sets the controls from the address, and gives a function that reads them and writes them back to it. */
export function keptInAddress(view, controls, parameters) {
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
