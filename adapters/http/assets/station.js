// One machine's page, for the person who works it.
import { get, kept } from "./data.js";
import { datesOf } from "./dates.js";
import { el, note, slot, stateBadge, viewLink } from "./dom.js";
import { isAsking, textBox } from "./forms.js";
import { hasOverdue, watchOutbox } from "./outbox.js";
import { may, whyNot } from "./session.js";
import { askCorrection, askIfFurtherBar, askLabels, askSkip, askUndo } from "./station_dialogs.js";
import { countCard, cutsOnBar, fitCuts, nextUp, spoiltText, stockCard } from "./station_work.js";
import { tallyOf } from "./tally.js";

const pollInterval = 700;
// No bar is cut this fast, so a second tap within it is the same one.
const sameTapTime = 1500;
// A glove bounces, which would clear the mark that it has just set.
const bounceTime = 400;
// For this long after another screen has booked a bar, a tap here may well mean that same bar.
const otherScreenTime = 10_000;
const heatLifetime = 12 * 3_600_000;

const barKey = (pattern) => (pattern ? `${pattern.plan_id} ${pattern.seq} ${pattern.done}` : "");

function stationChoice() {
  const list = slot("div.stations", (machines) =>
    machines.map(({ id, state, silent_since }) => viewLink("station", { id }, el("b", id), stateBadge(silent_since ? "silent" : state))));
  return { tab: "floor", nodes: [el("h1", "Which machine?"), list], showFloor: (floor) => list.show(floor.machines) };
}

/** The heat that was last given for each stock. It lapses, so that it is not taken for that of another day's bars. */
function heatMemory(machine) {
  const heats = kept(`heats ${machine}`, {});
  const key = (pattern) => JSON.stringify([pattern.material, pattern.stock]);
  const fresh = () => Object.fromEntries(Object.entries(heats.get()).filter(([, { at }]) => Date.now() - at < heatLifetime));
  return {
    of: (pattern) => pattern.stock_heat || (fresh()[key(pattern)]?.heat ?? pattern.last_heat ?? ""),
    set: (pattern, heat) => heats.set({ ...fresh(), [key(pattern)]: { heat, at: Date.now() } }),
  };
}

function stationOf(machine, refresh) {
  const tally = tallyOf(machine);
  const heats = heatMemory(machine);
  const marked = kept(`marks ${machine}`, {});
  const lastTap = kept(`last tap ${machine}`, 0);
  let station = null;
  let dates = [];
  let problem = "";
  let answered = true;
  let latestAsked = 0;
  let otherScreenAt = -Infinity;
  let changedAt = -Infinity;
  let markedAt = -Infinity;

  const inHand = () => station?.pattern && tally.counted(station.pattern);
  const marksOf = (pattern) => (marked.get().bar === barKey(pattern) ? marked.get().marks : pattern.cuts.map(() => []));
  const isPausing = () => Math.abs(Date.now() - lastTap.get()) < sameTapTime || performance.now() - changedAt < sameTapTime;
  const mayAct = () => may("operator") && station?.feedback;

  function mark(cut, piece) {
    const pattern = inHand();
    if (!mayAct() || station.state === "held" || performance.now() - markedAt < bounceTime) return;
    markedAt = performance.now();
    const marks = marksOf(pattern);
    let next = piece ?? 0;
    while (piece === undefined && marks[cut].includes(next)) next += 1;
    if (next >= pattern.cuts[cut].count) marks[cut] = [];
    else marks[cut] = marks[cut].includes(next) ? marks[cut].filter((other) => other !== next) : [...marks[cut], next];
    marked.set({ bar: barKey(pattern), marks });
    draw();
  }

  function pause() {
    lastTap.set(Date.now());
    setTimeout(draw, sameTapTime + 20);
  }

  function book(pattern) {
    pause();
    otherScreenAt = -Infinity;
    heats.set(pattern, heats.of(pattern));
    tally.book(pattern, marksOf(pattern).map(({ length }) => length), heats.of(pattern));
    marked.set({});
    navigator.vibrate?.(60);
  }

  function stop(pattern) {
    const { plan_id, corrections, done } = station.plan;
    const counts = done.map((count, index) => (index + 1 === pattern?.seq ? tally.counted(pattern).done : count));
    tally.command({ command: "stopped", plan_id, done: counts, corrections }, `Stopping plan ${plan_id}`);
  }

  /** What the buttons do, by name. Each acts on the state at the tap, which is the one on the screen. */
  const actions = {
    cut: (pattern) => (performance.now() - otherScreenAt < otherScreenTime ? askIfFurtherBar(pattern, () => book(pattern)) : book(pattern)),
    cutAndStop(pattern) {
      book(pattern);
      if (station.plan.left > tally.counted(pattern).done - station.pattern.done) stop(pattern);
    },
    stop(pattern) {
      pause();
      stop(pattern);
    },
    hold: () => (pause(), tally.command({ command: "hold" }, "Holding")),
    resume: () => (pause(), tally.command({ command: "resume" }, "Resuming")),
    undo: () => askUndo(tally, station.booked[0]),
    correct: (pattern) => askCorrection(tally,
      [pattern, ...station.booked.filter((other) => barKey(other) !== barKey(pattern))].filter(Boolean), heats.of),
    skip: (pattern) => askSkip(tally, pattern),
    labels: (pattern) => askLabels(pattern, station.booked[0], pattern && heats.of(pattern)),
  };

  const button = ({ action, text, detail, kind = "plain", enabled }) => el(`button.${kind}`, {
    "data-action": action, ...(enabled ? {} : { disabled: "" }),
    click(event) {
      event.currentTarget.blur();
      if (!isPausing() || ["undo", "correct", "skip", "labels"].includes(action)) actions[action](inHand());
    },
  }, el("b", text), detail && el("span", detail));

  function mainButtons(pattern, settled) {
    const free = mayAct() && !isPausing();
    const hasBar = pattern?.done < pattern?.repeat;
    const detail = hasBar && spoiltText(marksOf(pattern));
    if (station.state === "held") return [{ action: "resume", text: "Resume", kind: "resume", enabled: free && settled }];
    if (station.state === "recall") {
      const enabled = free && !tally.isStopping();
      return [{ action: "stop", text: "Stop", detail: "no bar is begun", kind: "stop", enabled },
        hasBar && { action: "cutAndStop", text: `Bar ${pattern.done + 1} is cut`, detail: `${detail || ""} and stop`, kind: "go", enabled }];
    }
    if (!pattern) return [];
    const justBooked = isPausing() && station.state === "cut" && (tally.isSending() || tally.isOwn(station.booked[0] ?? {}));
    if (justBooked || !hasBar) {
      const text = hasOverdue() ? "Kept, not arrived" : tally.isSending() ? "Sending…" : "✓ Booked";
      return [{ action: "cut", text, detail: !hasBar && hasOverdue() && "The next pattern comes with the connection", kind: "go" }];
    }
    return [{ action: "cut", text: `Bar ${pattern.done + 1} is cut`, detail, kind: "go", enabled: free }];
  }

  function sideButtons(pattern, settled) {
    const enabled = mayAct() && settled;
    const any = Boolean(pattern) || station.booked.length > 0;
    return [
      { action: "undo", text: "Undo", enabled: enabled && station.booked[0]?.done > 0 },
      { action: "correct", text: "Correct", enabled: enabled && any },
      { action: "skip", text: "Skip", enabled: enabled && Boolean(pattern) && station.state !== "recall" },
      { action: "hold", text: "Hold", enabled: enabled && station.state !== "held" && station.state !== "recall" },
      { action: "labels", text: "Labels", enabled: settled && any },
    ];
  }

  const heatBox = textBox("heat", "", {
    maxlength: 64, placeholder: "type or scan", autocapitalize: "characters", enterkeyhint: "done",
    focus: () => heatBox.select(),
    input: () => station?.pattern && heats.set(station.pattern, heatBox.value.trim()),
    keydown: (event) => event.key === "Enter" && heatBox.blur(),
    blur: () => load(),
  });

  // A scanner types wherever the focus is, and ends with Enter.
  function scanIntoHeat(event) {
    const isLetter = event.key?.length === 1 && event.key !== " " && !event.ctrlKey && !event.metaKey;
    if (isLetter && !isAsking() && document.activeElement !== heatBox) heatBox.focus();
  }

  const title = slot("div.station-title", (shown) =>
    [el("h1", machine), shown && stateBadge(shown.state), shown?.plan && el("span.note", `Plan ${shown.plan}`)]);
  const message = slot("div.message", (shown) => shown && el(`div.banner.${shown.tone}`, el("p", el("b", shown.text), el("span", shown.detail))));
  const stock = slot("div", stockCard);
  const count = slot("section.panel.progress-card", countCard);
  const cuts = slot("section.panel.cutting", (shown) => cutsOnBar(shown, mark));
  const work = el("div.work", el("section.panel.fetch", stock, el("label.heat", el("span", "Heat"), heatBox)), count, cuts);
  const waiting = slot("div.waiting", (shown) => shown && [el("p", shown.text), note(shown.detail)]);
  const next = slot("p.next", nextUp);
  const main = slot("div.main-buttons", (buttons) => buttons.filter(Boolean).map(button));
  const side = slot("div.side-buttons", (buttons) => buttons.map(button));

  function messageNow() {
    if (!station.feedback) return { tone: "plain", text: "This machine takes no reports.", detail: "Its plans count as cut when they are released." };
    if (station.state === "recall") return { tone: "bad", text: "Stop: this plan is recalled.", detail: "Finish the bar in hand, and begin no other." };
    if (station.state === "held") return { tone: "warn", text: "Held.", detail: "Cut nothing until the machine is resumed." };
    return may("operator") ? null : { tone: "plain", text: "You can only watch.", detail: whyNot("operator") };
  }

  function draw() {
    const pattern = inHand();
    title.show(station && { state: station.state, plan: pattern?.plan_id });
    work.hidden = !pattern;
    waiting.show(pattern ? null : station ? { text: "Nothing to cut", detail: "New work appears here by itself." } : { text: problem, detail: "" });
    if (!station) return;
    message.show(messageNow());
    if (pattern) {
      const heat = heats.of(pattern);
      stock.show({ pattern, recalled: station.state === "recall" });
      count.show({ pattern, patterns: station.plan.done.length });
      cuts.show({ pattern, marks: marksOf(pattern), dates, remnant: pattern.heat === heat && pattern.remnant });
      work.classList.toggle("held", station.state === "held");
      heatBox.disabled = Boolean(pattern.stock_heat) || !mayAct();
      if (document.activeElement !== heatBox) heatBox.value = heat;
    }
    const settled = answered && !tally.isSending();
    next.show(station.state === "recall" ? [] : station.next);
    main.show(mainButtons(pattern, settled));
    side.show(sideButtons(pattern, settled));
    fitCuts(work);
  }

  /** The button must not change its meaning under a finger that is on its way to it. */
  function noteChange(before, now) {
    if (!before || (barKey(before.pattern) === barKey(now.pattern) && before.state === now.state)) return;
    const [was, last] = [before.booked[0], now.booked[0]];
    if (last && last.cut_at > (was?.cut_at ?? "") && !tally.isOwn(last) && !tally.isSending()) otherScreenAt = performance.now();
    if (!tally.isSending()) {
      changedAt = performance.now();
      setTimeout(draw, sameTapTime + 20);
    }
  }

  async function load() {
    const askedAt = performance.now();
    try {
      const now = await get("station", { machine, heat: station?.pattern && heats.of(station.pattern) });
      if (askedAt < latestAsked) return;
      latestAsked = askedAt;
      noteChange(station, now);
      if (station?.pattern?.material !== now.pattern?.material || station?.pattern?.stock !== now.pattern?.stock) heatBox.blur();
      const isNewPattern = station?.pattern?.plan_id !== now.pattern?.plan_id || station?.pattern?.seq !== now.pattern?.seq;
      station = now;
      if (isNewPattern) refresh();
      answered = true;
      tally.noteAnswer(askedAt);
    } catch (error) {
      answered = false;
      problem = error.status === 404 ? error.message : "";
    }
    draw();
  }

  let open = true;
  const keepLoading = () => open && load().then(() => setTimeout(keepLoading, pollInterval));
  const stopWatching = watchOutbox((arrived) => {
    if (arrived && tally.noteArrival(arrived)) load();
    draw();
  });
  const stayAwake = () => navigator.wakeLock?.request().catch(() => {});
  addEventListener("keydown", scanIntoHeat);
  addEventListener("visibilitychange", stayAwake);
  stayAwake();
  keepLoading();
  draw();

  return {
    mode: "station",
    title,
    nodes: [el("div.station", message, work, waiting, next, el("div.pad", side, main))],
    async refresh() {
      const found = await datesOf(station?.pattern?.cuts.flatMap(({ lines }) => lines.map(({ order }) => order)) ?? []);
      dates = [...found.values()].map(({ order_id, due, late }) => ({ order_id, due, late }));
      draw();
    },
    leave() {
      open = false;
      stopWatching();
      removeEventListener("keydown", scanIntoHeat);
      removeEventListener("visibilitychange", stayAwake);
    },
  };
}

export const stationView = (parameters, refresh) => (parameters.get("id") ? stationOf(parameters.get("id"), refresh) : stationChoice());
