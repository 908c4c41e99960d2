// Chooses the view from the address, keeps it fresh, and says when it cannot.
import { get } from "./data.js";
import { floorView, machineView } from "./floor.js";
import { clockText, setUnit } from "./format.js";
import { orderView, ordersView, plansView } from "./lists.js";
import { yieldView } from "./yield.js";

const floorInterval = 1000;
const historyInterval = 5000;

// A view is {tab, nodes, showFloor?(floor), refresh?()}; `refresh` reads the history.
const views = new Map([
  ["floor", floorView], ["machine", machineView], ["orders", ordersView],
  ["order", orderView], ["plans", plansView], ["yield", yieldView],
]);

let view = null;
let floor = null;
let lastHeard = null;
let away = false;
let historyProblem = "";
let refreshedAt = -Infinity;
let refreshing = 0;

function showHealth() {
  const since = lastHeard ? ` This is how things stood at ${clockText(lastHeard)}.` : "";
  const problem = away ? `The daemon does not answer.${since}` : floor?.problem || historyProblem;
  const alert = document.getElementById("alert");
  alert.hidden = !problem;
  if (alert.textContent !== problem) alert.textContent = problem;
  const link = document.getElementById("link");
  link.textContent = away ? "Daemon away" : !floor.broker_connected ? "Broker away" : problem ? "Trouble" : "Live";
  link.className = `state ${problem ? "bad" : "good"}`;
  document.body.classList.toggle("stale", away);
  document.title = problem ? `${link.textContent} · cutplan` : "cutplan";
}

async function refreshHistory() {
  if (!floor) return;
  refreshedAt = performance.now();
  refreshing += 1;
  try {
    await view.refresh?.();
    historyProblem = "";
  } catch (error) {
    historyProblem = `The history cannot be read: ${error.message}`;
  }
  refreshing -= 1;
  showHealth();
}

async function poll() {
  let changed = away;
  try {
    const latest = await get("floor");
    // After an upgrade, a screen that nobody touches gets the new page too.
    if (floor && latest.version !== floor.version) location.reload();
    changed ||= view.tab === "floor" && JSON.stringify(latest) !== JSON.stringify(floor);
    floor = latest;
    lastHeard = new Date();
    away = false;
  } catch {
    away = true;
  }
  setTimeout(poll, floorInterval);
  showHealth();
  if (away) return;
  setUnit(floor.unit);
  view.showFloor?.(floor);
  if (!refreshing && (changed || performance.now() - refreshedAt > historyInterval)) refreshHistory();
}

function navigate() {
  const [name, query] = location.hash.slice(1).split("?");
  view = (views.get(name) ?? floorView)(new URLSearchParams(query), refreshHistory);
  document.getElementById("view").replaceChildren(...view.nodes);
  for (const tab of document.querySelectorAll("nav a")) {
    tab.setAttribute("aria-current", tab.hash === `#${view.tab}` ? "page" : "false");
  }
  if (floor) view.showFloor?.(floor);
  refreshHistory();
}

addEventListener("hashchange", navigate);
navigate();
poll();
