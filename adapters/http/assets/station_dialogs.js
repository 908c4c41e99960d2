// What the station asks before it does anything but book a bar.
import { queryOf } from "./data.js";
import { el, note } from "./dom.js";
import { bareLength, counted, pieceText } from "./format.js";
import { ask, stepper, textBox } from "./forms.js";
import { scrapOf } from "./tally.js";

const patternName = (pattern) => `plan ${pattern.plan_id}, pattern ${pattern.seq}`;
const cutsText = (pattern) => pattern.cuts.map(({ count, length_mm }) => `${count} × ${bareLength(length_mm)}`).join(" + ");
const replanned = (pattern) => pattern.closed && note("This pattern has ended, so pieces that are taken back are planned again.");

export function askUndo(tally, pattern) {
  ask({
    title: `Take back bar ${pattern.done}?`,
    body: [el("p", `The count of ${patternName(pattern)} goes from ${pattern.done} to ${pattern.done - 1}.`),
      note(`${pattern.material}: ${cutsText(pattern)}`), replanned(pattern)],
    confirm: "Take it back",
    tone: "danger",
    act: () => void tally.correct(pattern, pattern.done - 1, tally.scrapBeforeLastBar(pattern), `Undoing bar ${pattern.done}`),
  });
}

function askCounts(tally, pattern, heat) {
  const done = stepper("done", pattern.done, pattern.repeat);
  const scrap = pattern.cuts.map((cut) => stepper("scrap", cut.scrap, cut.count * pattern.repeat));
  const repeats = ({ length_mm }) => pattern.cuts.filter((other) => other.length_mm === length_mm).length > 1;
  const name = (cut) => (repeats(cut) ? `cut ${pattern.cuts.indexOf(cut) + 1}: ` : "") + pieceText(cut);
  const row = (label, control) => el("div.count-row", el("span", label), control);
  ask({
    title: `Correct ${patternName(pattern)}`,
    body: [row(`Bars cut, of ${pattern.repeat}`, done),
      pattern.cuts.map((cut, index) => row(`Scrap of ${name(cut)}`, scrap[index])), replanned(pattern)],
    confirm: "Set these counts",
    act() {
      const counts = scrap.map((control) => control.count());
      const excess = pattern.cuts.find((cut, index) => counts[index] > cut.count * done.count());
      if (excess) throw new Error(`${counted(done.count(), "bar")} cannot give that much scrap of ${name(excess)}.`);
      if (done.count() === pattern.done && String(counts) === String(scrapOf(pattern))) return;
      tally.correct(pattern, done.count(), counts, `Correcting pattern ${pattern.seq}`, done.count() > pattern.done && heat);
    },
  });
}

/** `heatOf(pattern)` is for the bars that a correction adds. */
export function askCorrection(tally, patterns, heatOf) {
  const choose = (pattern) => askCounts(tally, pattern, heatOf(pattern));
  if (patterns.length === 1) return choose(patterns[0]);
  const option = (pattern) => el("button.option", {
    type: "button",
    click() {
      dialog.close();
      choose(pattern);
    },
  }, el("b", `Plan ${pattern.plan_id}, pattern ${pattern.seq}: ${pattern.done} of ${pattern.repeat} cut`), el("span", cutsText(pattern)));
  const dialog = ask({ title: "Which count is wrong?", body: patterns.map(option), dismiss: "Back" });
}

export function askSkip(tally, pattern) {
  const reasons = [["stock_missing", "The stock is not there", "Counted stock that is missing is written off."],
    ["stock_damaged", "The stock is bent or damaged"], ["machine_problem", "The machine cannot cut it now"], ["", "Another reason"]];
  const other = textBox("other", "", { maxlength: 100, "aria-label": "Another reason", placeholder: "Which?" });
  const options = el("div.options", reasons.map(([value, text, effect]) =>
    el("label.option", el("input", { type: "radio", name: "reason", value, required: "" }), el("b", text), effect && el("span", effect))), other);
  const left = pattern.repeat - pattern.done;
  ask({
    title: `Skip the ${left === 1 ? "last bar" : `${left} bars left`} of pattern ${pattern.seq}?`,
    body: [note("The pieces are planned again."), options],
    confirm: "Skip",
    tone: "danger",
    act() {
      const { plan_id, seq, done, corrections } = pattern;
      const reason = options.querySelector(":checked").value || other.value.trim() || "other";
      tally.command({ command: "skip", plan_id, seq, done, reason, corrections }, `Skipping pattern ${seq}`);
    },
  });
}

export function askLabels(pattern, last, heat) {
  const row = (name, of, choice) => {
    const link = (format, text, attributes) =>
      el("a.button", { href: `plans/${of.plan_id}?${queryOf({ format, ...choice })}`, ...attributes }, text);
    return el("div.count-row", el("span", name),
      el("span.links", link("labels", "Print", { target: "_blank" }), link("zpl", "ZPL", { download: `plan-${of.plan_id}.zpl` })));
  };
  ask({
    title: "Labels",
    body: [pattern && row(`This bar (${pattern.done + 1})`, pattern, { seq: pattern.seq, repeat: pattern.done + 1, heat }),
      last && row(`The bar before (${last.done})`, last, { seq: last.seq, repeat: last.done }),
      pattern && row(`All of pattern ${pattern.seq}`, pattern, { seq: pattern.seq, heat })],
  });
}

export function askIfFurtherBar(pattern, book) {
  ask({
    title: "Another screen has just booked a bar",
    body: el("p", `Is bar ${pattern.done + 1} of pattern ${pattern.seq} cut as well?`),
    dismiss: "No, it was the same bar",
    confirm: "Yes, book it",
    act: book,
  });
}
