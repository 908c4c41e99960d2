const millimetresIn = { mm: 1, cm: 10, m: 1000, in: 25.4, ft: 304.8 };
const day = 86_400_000;
let unit = "mm";
let timeZone = "UTC";

export const setUnit = (name) => (unit = name);
export const unitName = () => unit;
const imperial = () => unit === "in" || unit === "ft";

export const number = (value, decimals = 0) => value.toLocaleString("en-US", { maximumFractionDigits: decimals });
export const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;
export const capitalized = (text) => text.charAt(0).toUpperCase() + text.slice(1);
export const percent = (value) => (value == null ? "–" : `${value.toFixed(1)}%`);

/** Whole inches and a reduced fraction, or decimals where no 64th is exact. */
function inchText(inches) {
  let numerator = Math.round(inches * 64);
  if (Math.abs(inches * 64 - numerator) > 1e-5) return number(inches, 4);
  const whole = Math.floor(numerator / 64);
  let denominator = 64;
  for (numerator %= 64; numerator && numerator % 2 === 0; numerator /= 2) denominator /= 2;
  return numerator ? `${whole ? `${number(whole)} ` : ""}${numerator}/${denominator}` : number(whole);
}

export function bareLength(millimetres) {
  if (!imperial()) return number(millimetres / millimetresIn[unit], 6);
  const inches = millimetres / millimetresIn.in;
  if (unit === "in") return inchText(inches);
  const feet = Math.floor(inches / 12 + 1e-9);
  return `${feet}' ${inchText(Math.max(0, inches - 12 * feet))}"`;
}

export const length = (millimetres) => bareLength(millimetres) + (unit === "ft" ? "" : ` ${unit}`);

/** `45°/-45°` for a line, a cut or a piece; empty if its ends are square. */
export function endsText({ start_angle, end_angle, start_tilt, end_tilt }) {
  const pair = (...angles) => angles.map((angle) => `${angle?.rawJSON ?? angle ?? 0}°`).join("/");
  const tilted = start_tilt || end_tilt;
  return start_angle || end_angle || tilted ? pair(start_angle, end_angle) + (tilted ? ` tilt ${pair(start_tilt, end_tilt)}` : "") : "";
}

export const pieceText = (piece) => `${length(piece.length_mm)} ${endsText(piece)}`.trim();

/** Sums of many lengths are in metres or feet. */
export const totalUnit = () => (imperial() ? "ft" : "m");
export const inTotalUnit = (millimetres) => millimetres / millimetresIn[totalUnit()];
export const total = (millimetres) => `${number(inTotalUnit(millimetres), 1)} ${totalUnit()}`;

/** The shop's zone. A browser that does not know it shows UTC. */
export function setTimeZone(name) {
  try {
    timeZone = new Intl.DateTimeFormat([], { timeZone: name }).resolvedOptions().timeZone;
  } catch {
    timeZone = "UTC";
  }
}

/** What the shop's clocks show, as `2027-01-15T08:30`. */
export const wallTime = (time) => new Date(time).toLocaleString("sv-SE", { timeZone }).replace(" ", "T").slice(0, 16);

export const clockText = (date) => date.toLocaleTimeString([], { timeZone });

const yearIfOther = (wall) => (wall.slice(0, 4) === wallTime(Date.now()).slice(0, 4) ? undefined : "numeric");

export function timeText(time) {
  if (!time) return "";
  const year = yearIfOther(wallTime(time));
  return new Date(time).toLocaleString([], { year, month: "short", day: "numeric", hour: "numeric", minute: "2-digit", timeZone });
}

export const isDay = (due) => due?.length === 10;
export const dueText = (due) => (isDay(due)
  ? new Date(due).toLocaleDateString([], { year: yearIfOther(due), month: "short", day: "numeric", timeZone: "UTC" })
  : timeText(due));

export const dayText = (date) => new Date(date).toLocaleDateString([], { day: "numeric", month: "short", timeZone: "UTC" });

/** The last `count` days in the shop, up to today, as `2027-01-15`. */
export function lastDays(count) {
  const today = Date.parse(wallTime(Date.now()).slice(0, 10));
  return Array.from({ length: count }, (_, index) => new Date(today - (count - 1 - index) * day).toISOString().slice(0, 10));
}

export const lateReasonText = (reason) => ({
  capacity: "The machines are full", stock: "Stock is short", held_machine: "Its machine is held",
  not_before: "It may not start sooner", machine_limits: "No machine can cut it",
})[reason] ?? reason;

export const reasonText = (reason) =>
  ({ out_of_stock: "Out of stock", too_long: "Too long", machine_limits: "Machine limits", no_machine: "No machine" })[
    reason
  ] ?? reason;
