// How a cut list was read, and what is in doubt.
import { el, note, panel, table } from "./dom.js";
import { capitalized, counted, number } from "./format.js";

const mostShown = 20;

const fieldName = (name) => name.replaceAll("_", " ");

/** A meaning follows its flags, as in "if it is the section" or "to leave it out". A button has no flags. */
const answerText = (meaning, settings) =>
  capitalized(meaning.replace(/^(if|to) /, "") || settings.map(({ name, value }) => `${name}: ${value}`).join(", "));

/** `settle(settings)` reads the list again with these added. */
export function doubtList(doubts, settle) {
  const doubt = ({ place, question, choices, code }) => el("li.doubt",
    el("p", place && el("b", `${place}: `), question),
    choices.length > 0
      ? el("div.controls", choices.map(({ meaning, settings }) => el("button", { click: () => settle(settings) }, answerText(meaning, settings))))
      : note({ no_material: "Enter the material above.", no_order: "Enter the order above." }[code] ?? "Choose the columns below, or mend the file and drop it again."));
  return doubts.length > 0 && el("section.panel.doubts", el("h2", doubts.length === 1 ? "One thing to settle" : `${number(doubts.length)} things to settle`),
    el("ul", doubts.slice(0, mostShown).map(doubt)));
}

/** The first rows, with a list above each column that says what it is. `choose(column, field)` changes that. */
function columnChoice({ columns, fields }, choose) {
  const heading = (column) => {
    const taken = column.field || "ignore";
    const list = el("select", { "aria-label": `Column ${column.number}`, title: column.reason ?? "", change: () => choose(column, list.value) },
      [...new Set([...fields, taken])].map((name) => el("option", { value: name }, name === "ignore" ? "not used" : fieldName(name))));
    list.value = taken;
    return el("th", list, el("span", column.header));
  };
  const used = (column, cell) => (cell.classList.toggle("unused", !column.field || column.field === "ignore"), cell);
  const rows = Math.max(...columns.map(({ values }) => values.length));
  return el("div.scroll", el("table.columns",
    el("thead", el("tr", columns.map((column) => used(column, heading(column))))),
    el("tbody", Array.from({ length: rows }, (_, row) => el("tr", columns.map((column) => used(column, el("td", column.values[row]))))))));
}

export function accountPanel(account, choose) {
  const leftOut = account.left_out;
  return panel("How it was read",
    el("ul.sentences", account.summary.map((sentence) => el("li", sentence)),
      account.warnings.slice(0, mostShown).map(({ path, message }) => el("li.warning", [path.replace(account.source, "").trim(), message].filter(Boolean).join(": ")))),
    account.columns.length > 0 && columnChoice(account, choose),
    leftOut.length > 0 && el("details", el("summary", `${counted(leftOut.length, "row")} left out`),
      table([["Row", (row) => row.number, "n"], ["Text", (row) => row.text], ["Why", (row) => row.reason]], leftOut.slice(0, 200))));
}
