// From a cut list to orders: read it, settle its doubts, ask when it would be ready, and submit it.
import { accountPanel, doubtList } from "./account.js";
import { ask, faultsText, get, newId, parseExactly, post } from "./data.js";
import { choice, el, note, orderLink, panel, slot, table } from "./dom.js";
import { counted, endsText, number, timeText } from "./format.js";
import { field, problemText, suggestingBox, textBox } from "./forms.js";
import { dueFields } from "./order.js";
import { may, whyNot } from "./session.js";

const mostFileBytes = 32 * 1024 * 1024;
const mostLinesShown = 200;
const longPatience = 45_000;

const plain = (value) => value?.rawJSON ?? value;

function quoteText({ ready_at, stock_cost, makes_late = [] }) {
  return [el("b", ready_at ? `Ready ${timeText(ready_at)}.` : "Not all of it can be cut."),
    stock_cost != null && ` It adds ${number(stock_cost, 2)} to the cost of stock.`,
    makes_late.length > 0 ? [" It would make late: ", makes_late.map((id, index) => [index > 0 && ", ", orderLink(id)])] : " No other order would be late for it."];
}

function outcome({ receipt, problem }) {
  if (problem) return el("p.outcome.bad", problem);
  const texts = {
    quoted: () => quoteText(receipt),
    accepted: () => [el("b", "Submitted. "), orderLink(receipt.order_id)],
    duplicate: () => [el("b", "Already there, and not added again. "), orderLink(receipt.order_id)],
    rejected: () => [el("b", "Rejected: "), faultsText(receipt.errors)],
  };
  const tone = { rejected: "bad", quoted: "busy" }[receipt.result] ?? "good";
  return el(`p.outcome.${tone}`, texts[receipt.result](), receipt.warnings?.length > 0 && el("span.warning", faultsText(receipt.warnings)));
}

function orderPreview(order, answer) {
  const pieces = order.lines.reduce((sum, line) => sum + Number(plain(line.quantity)), 0);
  const facts = [`${counted(order.lines.length, "line")}, ${counted(pieces, "piece")}`, order.due && `due ${order.due.replace("T", " ")}`, order.customer];
  return el("div.preview",
    el("h3", order.order_id, el("span.note", ` ${facts.filter(Boolean).join(" · ")}`)),
    answer && outcome(answer),
    el("details", order.lines.length <= 12 ? { open: "" } : {}, el("summary", "Lines"), table([
      ["Line", (line) => plain(line.id)],
      ["Length", (line) => el("b", plain(line.length), /[a-z"']/i.test(plain(line.length)) ? "" : ` ${order.unit ?? "mm"}`), "n"],
      ...(order.lines.some(endsText) ? [["Angles", endsText, "whole-word"]] : []),
      ["Quantity", (line) => plain(line.quantity), "n"],
      ["Material", (line) => line.material ?? order.material],
      ["Label", (line) => line.label],
    ], order.lines.slice(0, mostLinesShown)), order.lines.length > mostLinesShown && note(`These are the first ${mostLinesShown}.`)));
}

/** Several files go as one: a line that lists them, and then their bytes. */
function upload(files) {
  if (files.length === 1) return { name: files[0].name, body: files[0] };
  const index = JSON.stringify(files.map(({ name, size }) => ({ name, size })));
  return { name: `${files[0].name} and ${files.length - 1} more`, several: 1, body: new Blob([index, "\n", ...files]) };
}

function uploader() {
  let file = null;
  let choices = [];
  let reading = null;
  let answers = [];
  let busy = "";
  let problem = "";
  let asked = 0;

  const change = { change: () => read() };
  const material = suggestingBox("material", "", [], { ...change, placeholder: "as in the list" });
  const boxes = {
    "order-id": textBox("order-id", "", { ...change, placeholder: "as in the list" }),
    material,
    customer: textBox("customer", "", change),
    priority: textBox("priority", "", { ...change, type: "number", step: 1, placeholder: "0" }),
  };
  const saved = choice("Saved reading", [["", "None"]], change.change);
  const savedField = Object.assign(field("Saved reading", saved), { hidden: true });
  const due = dueFields("", change.change);
  const settings = () => [...Object.entries(boxes).map(([name, box]) => ({ name, value: box.value.trim() })), { name: "due", value: due.value() }]
    .filter(({ value }) => value).concat(choices);

  let latestRead = Promise.resolve();
  const read = () => (latestRead = readAgain());

  async function readAgain() {
    if (!file) return;
    const question = ++asked;
    explained.inert = true;
    let result = null;
    let failure = "";
    try {
      if (file.body.size > mostFileBytes) throw new Error("The file is larger than the limit of 32 MiB.");
      result = parseExactly(await ask("read-list", { name: file.name, several: file.several, reading: saved.value, settings: JSON.stringify(settings()) },
        { method: "POST", body: file.body, patience: 120_000 }));
    } catch (error) {
      failure = problemText(error);
    }
    if (question !== asked) return;
    explained.inert = false;
    [reading, problem, answers] = [result, failure, []];
    draw();
  }

  function settle(more) {
    choices = [...choices, ...more];
    read();
  }

  /** A column has one field, so the choice replaces those that were made for that column or that field. */
  function chooseColumn(column, name) {
    const isReplaced = ({ name: setting, value }) =>
      setting === "column" && (value.endsWith(`=${column.number}`) || (name !== "ignore" && value.startsWith(`${name}=`)));
    choices = choices.filter((earlier) => !isReplaced(earlier));
    settle([{ name: "column", value: `${name}=${column.number}` }]);
  }

  /** Sending an order again is harmless, so after a failure the same button is the cure. */
  async function sendAll(topic) {
    if (busy) return;
    busy = topic;
    draw();
    await latestRead;
    const question = asked;
    answers = [];
    for (const order of reading?.orders ?? []) {
      const answer = await post(`send/orders/${topic}`, topic === "quote" ? { ...order, request_id: newId() } : order, longPatience)
        .then((receipt) => ({ receipt }), (error) => ({ problem: problemText(error) }));
      if (question !== asked) break;
      answers = [...answers, answer];
      draw();
    }
    busy = "";
    draw();
  }

  function take(dropped) {
    if (!dropped.length) return;
    if (file) boxes["order-id"].value = "";
    [file, choices, reading, answers, problem] = [upload([...dropped]), [], null, [], ""];
    picker.value = "";
    draw();
    read();
  }

  const picker = el("input", { type: "file", multiple: "", change: () => take(picker.files) });
  const caption = slot("span", (name) => (name
    ? [el("b", name), el("span.note", "Drop or choose another file")]
    : [el("b", "Drop a cut list here, or choose a file"), el("span.note", "Excel, CSV, OpenDocument, KISS, BVBS, JSON, or any number of DSTV files")]));
  const zone = el("label.drop", {
    dragover: (event) => (event.preventDefault(), zone.classList.add("over")),
    dragleave: () => zone.classList.remove("over"),
    drop: (event) => (event.preventDefault(), zone.classList.remove("over"), take(event.dataTransfer.files)),
  }, picker, caption);

  const explained = slot("div.stack", ({ account, problem: text, waiting, chosen }) => [
    text && el("p.outcome.bad", text), waiting && note("Reading…"),
    account && [doubtList(account.doubts, settle), accountPanel(account, chooseColumn)],
    chosen && el("div.controls", el("button", { click: () => ((choices = []), read()) }, "Forget my choices")),
  ]);
  const previews = slot("div", ({ orders, answers: given }) => orders.map((order, index) => orderPreview(order, given[index])));
  const quote = el("button", { click: () => sendAll("quote") });
  const submit = el("button.primary", { click: () => sendAll("submit") });
  const orders = panel("What will be ordered", previews, el("div.controls.below", quote, submit));

  function draw() {
    const count = reading?.orders.length ?? 0;
    caption.show(file?.name ?? "");
    explained.show({ account: reading?.account, problem, waiting: Boolean(file) && !reading && !problem, chosen: choices.length > 0 });
    orders.hidden = count === 0;
    previews.show({ orders: reading?.orders ?? [], answers });
    quote.textContent = busy === "quote" ? "Asking…" : "Get a quote";
    submit.textContent = busy === "submit" ? "Submitting…" : count > 1 ? `Submit ${number(count)} orders` : "Submit the order";
    quote.disabled = submit.disabled = Boolean(busy);
  }

  draw();
  return {
    tab: "orders",
    nodes: [panel("New order", zone, el("div.fields", field("Order", boxes["order-id"]), material.field("Material"), field("Customer", boxes.customer),
      due.nodes, field("Priority", boxes.priority), savedField)), explained, orders],
    showFloor: (floor) => material.suggest(floor.materials),
    async refresh() {
      const names = await get("readings");
      saved.offer(names.map((name) => [name, name]));
      savedField.hidden = names.length === 0;
    },
  };
}

export const uploadView = () => (may("planner") ? uploader() : { tab: "orders", nodes: [panel("New order", note(whyNot("planner")))] });
