// Yield by day: the percentage as a line, above the stock that was cut as stacked columns.
import { el, note, slot, svg } from "./dom.js";
import { dayText, inTotalUnit, number, percent, total, totalUnit } from "./format.js";

const layers = [["product_mm", "product", "Product"], ["remnant_mm", "kept", "Remnants"], ["waste_mm", "waste", "Waste"]];
const margin = { left: 62, right: 8, top: 22, bottom: 22 };
const labelWidth = 52;

/** The least of 1, 2, 3, 4, 5, 6 and 8 times a power of ten that is at least `value`. */
function roundUp(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return [1, 2, 3, 4, 5, 6, 8, 10].find((step) => step * power >= value) * power;
}

const scale = (low, high, bottom, top) => (value) => bottom + ((value - low) / (high - low)) * (top - bottom);

function gridLine(width, y, text) {
  return [
    svg("line", { class: "grid", x1: margin.left, x2: width - margin.right, y1: y, y2: y }),
    svg("text", { class: "axis", x: margin.left - 8, y: y + 4 }, text),
  ];
}

function percentLine(points, { width, step, height }) {
  const values = points.map(({ row }) => row.yield_percent);
  const low = Math.min(95, Math.floor(Math.min(...values) / 5) * 5);
  const y = scale(low, 100, height * 0.4, margin.top);
  const labelled = (point) => step >= 36 || point === points.at(-1);
  return [
    [low, 100].map((value) => gridLine(width, y(value), `${value}%`)),
    svg("polyline", { points: points.map(({ x, row }) => `${x},${y(row.yield_percent)}`).join(" ") }),
    points.map((point) => [
      svg("circle", { cx: point.x, cy: y(point.row.yield_percent), r: Math.min(4, step / 3) }),
      labelled(point) && svg("text", { class: "value", x: Math.min(point.x, width - 16), y: y(point.row.yield_percent) - 9 },
        point.row.yield_percent.toFixed(1)),
    ]),
  ];
}

function stockColumns(points, { width, step, height }) {
  const most = roundUp(Math.max(1, ...points.map(({ row }) => inTotalUnit(row.stock_mm))));
  const y = scale(0, most, height - margin.bottom, height * 0.5);
  const column = ({ x, row }) => {
    let below = 0;
    const blocks = layers.map(([key, kind]) => {
      const bottom = y(below);
      below += Math.max(0, inTotalUnit(row[key]));
      return svg("rect", { class: kind, x: x - step * 0.33, width: step * 0.66, y: y(below), height: bottom - y(below) });
    });
    const summary = `${dayText(row.day)}: ${total(row.stock_mm)} cut, yield ${percent(row.yield_percent)}`;
    return svg("g", {}, svg("title", {}, summary), blocks);
  };
  return [[0, most / 2, most].map((value) => gridLine(width, y(value), `${number(value, 1)} ${totalUnit()}`)), points.map(column)];
}

function draw({ days, rows, width, height }) {
  const step = (width - margin.left - margin.right) / days.length;
  const slots = days.map((day, index) => ({
    day, x: margin.left + (index + 0.5) * step, row: rows.find((row) => row.day === day && row.yield_percent != null),
  }));
  const points = slots.filter(({ row }) => row);
  if (!points.length) return note("Nothing was cut in these days.");
  const every = Math.ceil(labelWidth / step);
  const dates = slots.filter((_, index) => (days.length - 1 - index) % every === 0)
    .map(({ day, x }) => svg("text", { x: Math.min(x, width - 22), y: height - 4 }, dayText(day)));
  return [
    svg("svg", { class: "chart", viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": "Yield by day" },
      stockColumns(points, { width, step, height }), percentLine(points, { width, step, height }), dates),
    el("p.legend", el("span", el("i.line"), "Yield"), layers.map(([, kind, name]) => el("span", el(`i.${kind}`), name))),
  ];
}

/** `height` is in pixels of a page at its usual size; the chart grows with the text on a large screen. */
export function yieldChart(height) {
  const chart = slot("div", draw);
  chart.showDays = (days, rows) => {
    const zoom = parseFloat(getComputedStyle(document.documentElement).fontSize) / 16;
    chart.show({ days, rows, height, width: Math.max(280, Math.round(chart.clientWidth / zoom)) });
  };
  return chart;
}
