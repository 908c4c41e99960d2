// What the station shows of the bar in hand.
import { bar, slants, tint } from "./bar.js";
import { el, ticks } from "./dom.js";
import { bareLength, counted, dueText, length, number } from "./format.js";

const mostOwners = 3;

/** Whose the good pieces of a cut on the bar in hand are. They go to its lines in order, and scrap goes to none. */
function ownersOf(cut, done, spoilt) {
  let passed = Math.max(0, done * cut.count - cut.scrap);
  let wanted = cut.count - spoilt;
  return cut.lines.flatMap((line) => {
    const count = Math.min(wanted, line.pieces - passed);
    passed = Math.max(0, passed - line.pieces);
    if (count <= 0) return [];
    wanted -= count;
    return [{ ...line, count }];
  });
}

export function stockCard({ pattern, recalled }) {
  const left = recalled ? 0 : pattern.repeat - pattern.done;
  return [
    el("h2", left > 0 ? "Fetch" : "Stock"),
    el("p.what-stock", el("b", left > 0 && `${number(left)} × `, pattern.material), el("b", length(pattern.stock_length_mm))),
    el("p.where", pattern.location && el("b", `from ${pattern.location}`),
      pattern.counted ? el("span", `${pattern.is_remnant ? "remnant" : "stock"} `, el("b", pattern.stock)) : el("span", "standard length")),
  ];
}

export function countCard({ pattern, patterns }) {
  return [
    el("h2", `Pattern ${pattern.seq} of ${patterns}`),
    el("p.count", el("b", number(pattern.done)), ` / ${number(pattern.repeat)}`, el("small", " cut")),
    ticks(pattern),
  ];
}

function dueNote(id, dates) {
  const order = dates.find(({ order_id }) => order_id === id);
  return order?.due && el(order.late ? "b.due.overdue" : "span.due", order.late ? "late" : `due ${dueText(order.due)}`);
}

const lineName = (line) => line.label || `line ${line.line}`;

function cutTile(cut, index, { pattern, marks, dates }, mark) {
  const spoilt = marks[index].length;
  const owners = ownersOf(cut, pattern.done, spoilt);
  const owner = (line) => el("span", owners.length > 1 && `${line.count} × `, el("b.order", line.order), " ",
    el("bdi", lineName(line)), dueNote(line.order, dates));
  const turns = [...new Set(owners.map(({ turned }) => turned))];
  const turnText = (turned) => (turns.length > 1 ? `${turned} for ${owners.filter((line) => line.turned === turned).map(lineName).join(", ")}` : turned);
  return el("li", el(`button.tile.edge-${tint(index)}`, { click: () => mark(index) },
    el("strong", `${number(cut.count)} × ${bareLength(cut.length_mm)}`, el("small", length(cut.length_mm).slice(bareLength(cut.length_mm).length)),
      spoilt > 0 && el("em", `${number(spoilt)} scrap`)),
    slants(cut) && el("div.lies", el("span", slants(cut)), turns.filter(Boolean).map((turned) => el("span.turned", turnText(turned)))),
    owners.slice(0, mostOwners).map(owner),
    owners.length > mostOwners && el("span", `and ${owners.length - mostOwners} more`)));
}

function restTile({ pattern, remnant }) {
  if (!pattern.leaves_remnant) return pattern.rest_mm > 0 && el("li.tile.rest", el("strong", length(pattern.rest_mm)), el("span", "Rest: scrap"));
  return el("li.tile.keep", el("strong", remnant || "…"),
    el("span", remnant ? "Write on the " : "Id follows: keep the ", el("b", length(pattern.rest_mm)), " rest"));
}

/** `marks` has the spoilt pieces of each cut; `mark(cut, piece)` turns one, or with no piece marks the next. */
export function cutsOnBar(shown, mark) {
  const decorate = (node, cut, piece) => {
    node.classList.toggle("spoilt", piece === undefined ? shown.marks[cut].length > 0 : shown.marks[cut].includes(piece));
    node.addEventListener("click", () => mark(cut, piece));
  };
  const { trim_start_mm, cuts } = shown.pattern;
  const [order, otherOrder] = new Set(cuts.flatMap(({ lines }) => lines.map((line) => line.order)));
  return [
    bar(shown.pattern, decorate),
    el("p.hint", trim_start_mm > 0 && el("b", `Trim ${length(trim_start_mm)} first. `),
      !otherOrder && el("b.all-for", "All for ", el("bdi", order), dueNote(order, shown.dates)),
      el("span.how", "Cut from left to right. Tap a piece that is spoilt.")),
    el(otherOrder ? "ol.tiles" : "ol.tiles.one-order", cuts.map((cut, index) => cutTile(cut, index, shown, mark)), restTile(shown)),
    el("p.more", "Scroll for more ↓"),
  ];
}

/** Makes the cuts as large as they can be with all in view. Whose they are is cut short before a length gets small. */
export function fitCuts(work) {
  const isClipped = (node) => node.scrollWidth > node.clientWidth;
  const fits = (layout, mustShow) => (size) => {
    work.dataset.layout = layout;
    work.style.setProperty("--fit", size);
    return work.scrollHeight <= work.clientHeight && ![...work.querySelectorAll(mustShow)].some(isClipped);
  };
  const fitted = `${work.offsetWidth} ${work.offsetHeight} ${work.textContent}`;
  if (work.fitted === fitted) return;
  work.fitted = fitted;
  const scrolled = work.scrollTop;
  if ([1.5, 1.35, 1.2, 1.1, 1, 0.9].some(fits("roomy", ".tile > *"))) return;
  if ([1.2, 1.1, 1, 0.9, 0.8, 0.7].some(fits("dense", ".tile > strong"))) return;
  work.dataset.layout = "dense scrolling";
  work.scrollTop = scrolled;
}

export function nextUp(next) {
  const entry = ({ material, stock_length_mm, count, location }) =>
    el("span", el("b", `${number(count)} × ${material}`), ` ${length(stock_length_mm)}`, location && ` from ${location}`);
  return next.length > 0 && [el("span.label", "Then fetch"), next.map(entry)];
}

export const spoiltText = (marks) => marks.flat().length > 0 && `with ${counted(marks.flat().length, "piece")} of scrap`;
