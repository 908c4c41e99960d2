// Chooses the view from the address, keeps it fresh, and says when it cannot.
import { get } from "./data.js";
import { floorView, machineView } from "./floor.js";
import { clockText, setTimeZone, setUnit } from "./format.js";
import { ordersView, plansView } from "./lists.js";
import { orderView } from "./order.js";
import { startOutbox } from "./outbox.js";
import { rackView } from "./rack.js";
import { scheduleView } from "./schedule.js";
import { forget, identify, isKnown, loginView, userButton } from "./session.js";
import { stationView } from "./station.js";
import { traceView } from "./trace.js";
import { uploadView } from "./upload.js";
import { yieldView } from "./yield.js";

const floorInterval = 1000;
const historyInterval = 5000;

// A view is {tab?, mode?, nodes, title?, showFloor?(floor), refresh?(), leave?()}; `refresh` reads the history.
const views = new Map([
  ["floor", floorView], ["machine", machineView], ["station", stationView], ["schedule", scheduleView],
  ["orders", ordersView], ["order", orderView], ["upload", uploadView], ["plans", plansView], ["rack", rackView],
  ["trace", traceView], ["yield", yieldView],
]);

let view = null;
let floor = null;
let lastHeard = null;
let away = false;
let historyProblem = "";
let refreshedAt = -Infinity;
let refreshing = 0;

function showHealth() {
  const loggedOut = view?.mode === "login";
  const since = lastHeard && !loggedOut ? ` This is how things stood at ${clockText(lastHeard)}.` : "";
  const problem = away ? `The daemon does not answer.${since}` : loggedOut ? "" : floor?.problem || historyProblem;
  const alert = document.getElementById("alert");
  alert.hidden = !problem;
  if (alert.textContent !== problem) alert.textContent = problem;
  const link = document.getElementById("link");
  link.textContent = away ? "Daemon away" : loggedOut ? "Logged out" : !floor?.broker_connected ? "Broker away" : problem ? "Trouble" : "Live";
  link.className = `state ${problem ? "bad" : loggedOut ? "plain" : "good"}`;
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
    historyProblem = error.status === 401 ? "" : `The history cannot be read: ${error.message}`;
  }
  refreshing -= 1;
  showHealth();
}

function show(next) {
  view?.leave?.();
  view = next;
  document.querySelector("dialog")?.close();
  document.body.dataset.mode = view.mode ?? "";
  document.getElementById("title").replaceChildren(view.title ?? "");
  document.getElementById("user").replaceChildren(userButton());
  document.getElementById("view").replaceChildren(...view.nodes.filter(Boolean));
  for (const tab of document.querySelectorAll("nav a")) {
    tab.setAttribute("aria-current", tab.hash === `#${view.tab}` ? "page" : "false");
  }
}

function navigate() {
  if (!isKnown()) return;
  const [name, query] = location.hash.slice(1).split("?");
  show((views.get(name) ?? floorView)(new URLSearchParams(query), refreshHistory));
  view.showFloor?.(floor);
  refreshHistory();
}

async function readFloor() {
  const latest = await get("floor");
  // After an upgrade, a screen that nobody touches gets the new page too.
  if (floor && latest.version !== floor.version) location.reload();
  const changed = away || (view?.tab === "floor" && JSON.stringify(latest) !== JSON.stringify(floor));
  floor = latest;
  lastHeard = new Date();
  away = false;
  setUnit(floor.unit);
  setTimeZone(floor.time_zone);
  if (!isKnown()) {
    await identify();
    return navigate();
  }
  view.showFloor?.(floor);
  if (!refreshing && (changed || performance.now() - refreshedAt > historyInterval)) refreshHistory();
}

async function poll() {
  try {
    await readFloor();
  } catch (error) {
    away = error.status !== 401;
    if (!away && view?.mode !== "login") {
      forget();
      show(loginView(poll));
    }
  }
  showHealth();
}

const pollForEver = () => poll().then(() => setTimeout(pollForEver, floorInterval));

addEventListener("hashchange", navigate);
startOutbox(document.getElementById("outbox"));
pollForEver();
