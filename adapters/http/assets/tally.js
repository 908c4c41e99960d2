// A station's counts: what the daemon has booked, with the taps that are still on their way to it.
import { get, kept, machineTopic, newId } from "./data.js";
import { checkBeforeSending, send, unsent } from "./outbox.js";

const mostRemembered = 20;

const samePattern = (a, b) => a.plan_id === b.plan_id && a.seq === b.seq;
const scrapList = (pattern, counts) =>
  pattern.cuts.map(({ length }, cut) => ({ length, count: counts[cut], cut: cut + 1 })).filter(({ count }) => count > 0);
export const scrapOf = (pattern) => pattern.cuts.map(({ scrap }) => scrap);

/** The pattern as the daemon has it now. Of those with nothing cut, it lists only the one in hand. */
async function asBooked({ machine, payload }) {
  const { pattern, booked } = await get("station", { machine });
  return [pattern, ...booked].find((other) => other && samePattern(other, payload));
}

// A tap from a screen that was out of date names a bar that is booked already. That is harmless, unless it was meant
// for a further bar, which only the operator knows.
checkBeforeSending("bar", async (entry) => {
  const now = entry.tried ? null : await asBooked(entry);
  return now?.done >= entry.payload.done && {
    notice: `${entry.text} was already booked from another screen, and counts once. ${now.done} of ${now.repeat} are booked: if more are cut, book them.`,
  };
});

// A correction sets the count outright, so it must not be applied to another count than the one it was made for.
checkBeforeSending("correction", async (entry) => {
  const now = await asBooked(entry);
  if (now?.done === entry.from.done && now.corrections === entry.from.corrections) return {};
  const isAsWanted = (now?.done ?? 0) === entry.payload.done && (entry.tried || entry.from.done !== entry.payload.done);
  return { drop: true, notice: !isAsWanted && `${entry.text} was not applied, as the count has changed meanwhile. Check it.` };
});

export function tallyOf(machine) {
  // Taps that have arrived, until an answer that was asked for after them shows them.
  let arrived = [];
  const recentTaps = kept(`taps ${machine}`, []);
  const command = (fields, text, extra) =>
    send(machineTopic(machine, "command"), { request_id: newId(), ...fields }, text, { machine, ...extra });

  return {
    command,
    isSending: () => arrived.length > 0 || unsent().some((entry) => entry.machine === machine),
    isStopping: () => [...arrived, ...unsent()].some((entry) => entry.machine === machine && entry.payload.command === "stopped"),
    noteArrival: (entry) => entry.machine === machine && arrived.push({ ...entry, arrivedAt: performance.now() }),
    noteAnswer: (askedAt) => (arrived = arrived.filter((entry) => entry.arrivedAt > askedAt)),
    isOwn: (pattern) => recentTaps.get().some((tap) => samePattern(tap, pattern) && tap.done === pattern.done),

    /** The pattern with this device's taps counted in. */
    counted(pattern) {
      const taps = [...arrived, ...unsent()].filter(({ kind, payload }) =>
        kind === "bar" && samePattern(payload, pattern) && payload.corrections >= pattern.corrections);
      return {
        ...pattern,
        done: Math.max(pattern.done, ...taps.map(({ payload }) => payload.done)),
        cuts: pattern.cuts.map((cut, index) => ({ ...cut, scrap: Math.max(cut.scrap, ...taps.map(({ scrap }) => scrap[index])) })),
      };
    },

    /** Books the bar after those of `pattern`, with so many spoilt pieces of each length. */
    book(pattern, spoilt, heat) {
      const { plan_id, seq, corrections } = pattern;
      const done = pattern.done + 1;
      const scrap = scrapOf(pattern).map((before, cut) => before + spoilt[cut]);
      recentTaps.set([{ plan_id, seq, done, spoilt }, ...recentTaps.get()].slice(0, mostRemembered));
      send(machineTopic(machine, "progress"), { plan_id, seq, done, scrap: scrapList(pattern, scrap), corrections, heat: heat || undefined },
        `Bar ${done} of pattern ${seq}`, { machine, kind: "bar", scrap });
    },

    /** The scrap that is left once the pattern's last bar is taken back. */
    scrapBeforeLastBar(pattern) {
      const tap = recentTaps.get().find((other) => samePattern(other, pattern) && other.done === pattern.done);
      return pattern.cuts.map(({ scrap, count }, cut) => Math.max(0, Math.min(scrap - (tap?.spoilt[cut] ?? 0), count * (pattern.done - 1))));
    },

    correct(pattern, done, scrap, text, heat) {
      const { plan_id, seq, corrections } = pattern;
      recentTaps.set(recentTaps.get().filter((tap) => !samePattern(tap, pattern) || tap.done <= done));
      return command({ command: "correct", plan_id, seq, done, scrap: scrapList(pattern, scrap), heat: heat || undefined }, text,
        { kind: "correction", from: { done: pattern.done, corrections } });
    },
  };
}
