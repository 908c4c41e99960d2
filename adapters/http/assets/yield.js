import { yieldChart } from "./chart.js";
import { lookUp } from "./data.js";
import { choice, el, machineChoice, panel, slot, table } from "./dom.js";
import { lastDays, number, percent, total } from "./format.js";

function totalsBy(key, heading) {
  return slot("div", (rows) => table([
    [heading, (row) => el("b", row[key])],
    ["Yield", (row) => el("b", percent(row.yield_percent)), "n"],
    ["Stock", (row) => number(row.stock_used), "n"],
    ["Product", (row) => total(row.product_mm), "n"],
    ["Remnants", (row) => total(row.remnant_mm), "n"],
    ["Waste", (row) => total(row.waste_mm), "n"],
    ["Changeovers", (row) => number(row.changeovers), "n"],
  ], rows, "Nothing was cut in these days."));
}

export function yieldView(_parameters, refresh) {
  const span = choice("Days", [7, 14, 30, 90].map((days) => [days, `Last ${days} days`]), refresh);
  span.value = 14;
  const machine = machineChoice(refresh);
  const chart = yieldChart(340);
  const machines = totalsBy("machine", "Machine");
  const materials = totalsBy("material", "Material");
  return {
    tab: "yield",
    nodes: [panel("Yield by day", el("div.controls", span, machine), chart), panel("By machine", machines),
      panel("By material", materials)],
    showFloor: machine.showFloor,
    async refresh() {
      const days = lastDays(Number(span.value));
      const [byDay, byMachine, byMaterial] = await Promise.all(["day", "machine", "material"].map((by) =>
        lookUp("yield", { by, since: days[0], machine: machine.value, limit: 1000 })));
      chart.showDays(days, byDay);
      machines.show(byMachine);
      materials.show(byMaterial);
    },
  };
}
