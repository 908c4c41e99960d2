// From a heat to its orders, from an order to its heats, and from a label to its piece.
import { lookUp } from "./data.js";
import { el, heatLink, note, orderLink, panel, sheetLink, slot, table, viewLink } from "./dom.js";
import { length, number, pieceText, timeText } from "./format.js";
import { cutShort, keptInAddress, mostRows, repeatsText, searchBox } from "./parts.js";

const stockLink = (id) => id && viewLink("trace", { search: id }, id);
const fromStock = ({ stock_id, origin, source }) => (origin
  ? [stockLink(stock_id), el("span.note", " from ", stockLink(origin), source !== origin && [", first from ", stockLink(source)])]
  : stock_id);

export const heatTable = (rows) => [table([
  ["Heat", (row) => (row.heat ? el("b", heatLink(row.heat)) : el("span.note", "not given")), "whole-word"],
  ["Order", (row) => el("b", orderLink(row.order_id)), "whole-word"],
  ["Line", (row) => [row.line_id, row.label && [" ", el("bdi.note", row.label)]]],
  ["Pieces", (row) => `${number(row.pieces)} × ${length(row.length_mm)}`, "n"],
  ["Material", (row) => row.material, "whole-word minor"],
  ["Stock", fromStock],
  ["Plan", (row) => [sheetLink(row.plan_id, `Plan ${row.plan_id}`), el("span.note", ` pattern ${row.seq}, bar ${repeatsText(row)}`)]],
  ["Cut", (row) => timeText(row.cut_at), "whole-word minor"],
], rows, "No piece has been cut from it."), cutShort(rows)];

function foundThing(row) {
  const facts = [["Order", row.order_id && orderLink(row.order_id)], ["Line", row.line_id], ["Label", row.label],
    ["Material", row.material], ["Heat", heatLink(row.heat)], ["In the rack", row.quantity != null && number(row.quantity)],
    ["Location", row.location], ["Cut from", stockLink(row.origin)],
    ["Plan", row.plan_id && [sheetLink(row.plan_id, `Plan ${row.plan_id}`), `, pattern ${row.seq}`, row.repeat && `, bar ${row.repeat}`]],
    ["Cut", row.cut_at ? timeText(row.cut_at) : row.repeat && "not booked yet"]];
  const name = { piece: "Piece", line: "Piece", remnant: `Remnant ${row.stock_id}`, stock: `Stock ${row.stock_id}` }[row.kind];
  return el("div.found", el("h3", `${name} · ${pieceText(row)}`, row.turned && ", as it lay when cut"),
    el("dl", facts.filter(([, value]) => value).map(([term, value]) => el("div", el("dt", term), el("dd", value)))));
}

/** What a label's code, or a stock's id, stands for. `load(text)` gives whether there is any such thing. */
export function scanResult() {
  const node = slot("div", (rows) => rows.map(foundThing));
  let asked = 0;
  node.load = async (code) => {
    const question = ++asked;
    const rows = code.trim() ? await lookUp("find", { code, limit: 20 }) : [];
    if (question === asked) node.show(rows);
    return rows.length > 0;
  };
  return node;
}

function traced({ text, found, ofHeat, ofOrder, inRack }) {
  if (!text) return note("Scan a label, or type a heat, an order or a remnant’s id.");
  const orders = [...new Set(ofHeat.map(({ order_id }) => order_id))];
  const rack = table([
    ["Stock", (row) => el("b", stockLink(row.stock_id))], ["Material", (row) => row.material],
    ["Length", (row) => length(row.length_mm), "n"], ["Quantity", (row) => number(row.quantity), "n"], ["Location", (row) => row.location],
  ], inRack, "None of it is left.");
  const isHeat = ofHeat.length > 0 || inRack.length > 0;
  return [
    isHeat && panel(`Orders that got heat ${text}`, el("p.chips", orders.map(orderLink)), heatTable(ofHeat)),
    isHeat && panel("Of this heat in the rack", rack),
    ofOrder.length > 0 && panel(`Heats that went into ${text}`, heatTable(ofOrder)),
    !found && !isHeat && !ofOrder.length && note("No label, heat or stock has this name, and no order of it has been cut."),
  ];
}

export function traceView(parameters, refresh) {
  const search = searchBox("A scanned label, a heat, an order or a remnant", refresh);
  const filters = keptInAddress("trace", { search }, parameters);
  const scanned = scanResult();
  const result = slot("div.stack", traced);
  setTimeout(() => search.value || search.focus());
  return {
    tab: "trace",
    nodes: [panel("Trace", el("div.controls", search), scanned), result],
    async refresh() {
      const text = filters().search.trim();
      const rows = (name, filter) => (text ? lookUp(name, { [filter]: text, limit: mostRows }) : []);
      const [found, ofHeat, ofOrder, inRack] =
        await Promise.all([scanned.load(text), rows("trace", "heat"), rows("trace", "order"), rows("stock", "heat")]);
      if (text === search.value.trim()) result.show({ text, found, ofHeat, ofOrder, inRack });
    },
  };
}
