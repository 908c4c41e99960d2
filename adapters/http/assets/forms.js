// Fields and dialogs.
import { faultsText, Refusal } from "./data.js";
import { el, slot } from "./dom.js";

// The second half of a double tap must not hit what the first half opened.
const deafTime = 450;

export const field = (label, control) => el("label.field", el("span", label), control);

export function textBox(name, value = "", attributes = {}) {
  const box = el("input", { name, autocomplete: "off", autocapitalize: "none", spellcheck: "false", ...attributes });
  box.value = value ?? "";
  return box;
}

/** A text box that offers values. */
export function suggestingBox(name, value, suggestions, attributes = {}) {
  const list = slot("datalist", (texts) => texts.map((text) => el("option", { value: text })));
  list.id = `${name}-suggestions`;
  const box = textBox(name, value, { list: list.id, ...attributes });
  box.suggest = (texts) => list.show([...new Set(texts)].filter(Boolean));
  box.suggest(suggestions);
  box.field = (label) => field(label, [box, list]);
  return box;
}

/** A whole number between two large buttons. */
export function stepper(name, value, most) {
  const box = textBox(name, value, { type: "number", inputmode: "numeric", min: 0, max: most, required: "" });
  const step = (by, text, label) => el("button", {
    type: "button", "aria-label": label,
    click: () => (box.value = Math.max(0, Math.min(most, Number(box.value) + by))),
  }, text);
  const node = el("span.stepper", step(-1, "−", "One fewer"), box, step(1, "+", "One more"));
  node.count = () => Number(box.value);
  return node;
}

export const problemText = (error) =>
  (error instanceof TypeError || error instanceof DOMException ? "The daemon does not answer. Try again." : error.message);

/** Throws if the request was rejected. */
export function accepted(receipt) {
  if (receipt.result === "rejected") throw new Refusal(200, faultsText(receipt.errors));
  return receipt;
}

export const isAsking = () => document.querySelector("dialog[open]") !== null;

/** A dialog. It closes when `act` is done, and shows the error if that throws. Without `act` it only informs. */
export function ask({ title, body, confirm, tone = "primary", act, dismiss = act ? "Back" : "Close" }) {
  const problem = el("p.problem", { role: "alert" });
  const button = act && el(`button.${tone}`, confirm);
  async function submit(event) {
    event.preventDefault();
    button.disabled = true;
    problem.textContent = "";
    try {
      await act();
      dialog.close();
    } catch (error) {
      problem.textContent = problemText(error);
      button.disabled = false;
    }
  }
  const dialog = el("dialog.opening", { close: () => dialog.remove() },
    el("form", { submit }, el("h2", { tabindex: -1, autofocus: "" }, title), body, problem,
      el("div.buttons", el("button", { type: "button", click: () => dialog.close() }, dismiss), button)));
  document.body.append(dialog);
  dialog.showModal();
  setTimeout(() => dialog.classList.remove("opening"), deafTime);
  return dialog;
}
