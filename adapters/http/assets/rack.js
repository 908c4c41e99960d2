// Counted stock and remnants, and deliveries.
import { lookUp, newId } from "./data.js";
import { choice, el, heatLink, note, panel, slot, table, viewLink } from "./dom.js";
import { length, number, total, unitName } from "./format.js";
import { accepted, ask, field, suggestingBox, textBox } from "./forms.js";
import { send } from "./outbox.js";
import { cutShort, keptInAddress, mostRows } from "./parts.js";
import { may } from "./session.js";

const given = (box) => box.value.trim() || undefined;

/** With no receipt yet, the outbox keeps it and says so. */
async function adjust(material, entry, text, refresh) {
  const receipt = await send("stock/adjust", { request_id: newId(), material, unit: unitName(), stock: [entry] }, text, { inDialog: true });
  if (receipt) accepted(receipt);
  refresh();
}

function askDelivery(rows, materials, chosen, refresh) {
  const material = suggestingBox("material", chosen, materials, { required: "" });
  const size = textBox("length", "", { required: "" });
  const quantity = textBox("quantity", "", { type: "number", min: 1, step: 1, required: "" });
  const heat = textBox("heat");
  const place = suggestingBox("location", "", rows.map(({ location }) => location));
  const id = textBox("id");
  const cost = textBox("cost", "", { inputmode: "decimal" });
  // An id has one length, one heat and one location.
  const usualId = () => [given(heat), given(size), given(place)].filter(Boolean).join("-").replaceAll(" ", "");
  const fields = el("div.fields", { input: () => (id.placeholder = usualId()) },
    material.field("Material"), field(`Length (${unitName()})`, size), field("How many", quantity), field("Heat", heat),
    place.field("Location"), field("Cost of one (optional)", cost), field("Stock id", id));
  ask({
    title: "Book a delivery",
    body: fields,
    confirm: "Book it",
    act: () => adjust(given(material), {
      id: given(id) ?? usualId(), change: Number(quantity.value), length: given(size), heat: given(heat), location: given(place), cost: given(cost),
    }, `The delivery of ${quantity.value} × ${material.value}`, refresh),
  });
}

function askChange(row, rows, refresh) {
  const change = textBox("change", 0, { type: "number", step: 1, min: -row.quantity, required: "" });
  const place = suggestingBox("location", row.location, rows.map(({ location }) => location));
  ask({
    title: `${row.material}, ${row.stock_id}`,
    body: [note(`${number(row.quantity)} × ${length(row.length_mm)} in the rack, ${number(row.reserved)} of them reserved.`),
      el("div.fields", field("Add, or write off with a minus", change), place.field("Location"))],
    confirm: "Book it",
    act: () => adjust(row.material, { id: row.stock_id, change: Number(change.value), location: given(place) }, `The change to ${row.stock_id}`, refresh),
  });
}

function shelves(rows, refresh) {
  if (!rows.length) return note("No stock is counted here. Standard lengths are in the configuration, and never run out.");
  const longest = Math.max(...rows.map(({ length_mm }) => length_mm));
  const shelf = (material) => {
    const stock = rows.filter((row) => row.material === material);
    const sum = stock.reduce((all, row) => all + row.quantity * row.length_mm, 0);
    return panel([material, el("span.note", ` · ${total(sum)}`)], table([
      ["Stock", (row) => [el("b", viewLink("trace", { search: row.stock_id }, row.stock_id)), Boolean(row.is_remnant) && el("span.state.good", "Remnant")], "whole-word"],
      ["Length", (row) => el("b", length(row.length_mm)), "n"],
      ["", (row) => el(row.is_remnant ? "span.stick.kept" : "span.stick.product", { style: { width: `${(100 * row.length_mm) / longest}%` } }), "drawn minor"],
      ["In rack", (row) => number(row.quantity), "n"],
      ["Free", (row) => number(row.free), "n"],
      ["Heat", (row) => heatLink(row.heat), "whole-word"],
      ["Location", (row) => row.location],
      ["", (row) => may("planner") && el("button.small", { click: () => askChange(row, rows, refresh) }, "Change"), "n"],
    ], stock));
  };
  return [[...new Set(rows.map(({ material }) => material))].map(shelf), cutShort(rows)];
}

export function rackView(parameters, refresh) {
  const material = choice("Material", [["", "All materials"]], refresh);
  const kind = choice("Kind", [["", "Stock and remnants"], ["bought", "Bought stock"], ["remnant", "Remnants"]], refresh);
  const filters = keptInAddress("rack", { material, kind }, parameters);
  const list = slot("div.stack.rack", (shown) => shelves(shown, refresh));
  let rows = [];
  const offer = (names) => material.offer([...new Set(names)].map((name) => [name, name]));
  const deliver = () => askDelivery(rows, [...material.options].map(({ value }) => value), material.value, refresh);
  return {
    tab: "rack",
    nodes: [el("div.controls", material, kind, may("planner") && el("button.primary.last", { click: deliver }, "Book a delivery")), list],
    showFloor: (floor) => offer(floor.materials),
    async refresh() {
      rows = await lookUp("stock", { ...filters(), limit: mostRows });
      offer(rows.map((row) => row.material));
      list.show(rows);
    },
  };
}
