// A pattern's stock piece, to scale along its length.
import { el } from "./dom.js";
import { bareLength, endsText } from "./format.js";

const mostPiecesDrawn = 30;

export const tint = (index) => `tint-${index % 5}`;

const tangent = (degrees = 0) => Math.tan((Math.abs(degrees) * Math.PI) / 180);

/** A piece from the side. `inset(angle)` is how far an end reaches in. A positive angle takes the top edge. */
function outline({ start_angle = 0, end_angle = 0 }, inset) {
  const at = (angle, edge) => `calc(${angle * edge > 0 ? inset(angle) : 0}% + 1px)`;
  return `polygon(${at(start_angle, 1)} 0, calc(100% - ${at(end_angle, 1)}) 0, calc(100% - ${at(end_angle, -1)}) 100%, ${at(start_angle, -1)} 100%)`;
}

/** The angles of a cut as its pieces lie, with a sketch; nothing for square ends. */
export const slants = (cut) => endsText(cut) &&
  [el("i.sketch", { style: { clipPath: outline(cut, (angle) => Math.min(40, 30 * tangent(angle))) } }), el("b", endsText(cut))];

/** At its true depth a slant would look square, so the bar is drawn as deep as its shortest piece allows. */
const drawnDepth = ({ stock_length_mm, cuts }) => Math.min(0.06 * stock_length_mm,
  ...cuts.map((cut) => (0.6 * cut.length_mm) / (tangent(cut.start_angle) + tangent(cut.end_angle))));

/** Each piece's span from tip to tip. Where two nest, both grow into the overlap that the drawn depth gives them. */
function spansOf(pattern, depth) {
  const spans = pattern.cuts.flatMap((cut, index) => {
    const span = (first, last, piece) =>
      ({ cut, index, piece, from: cut.start_mm + first * cut.pitch_mm, to: cut.start_mm + last * cut.pitch_mm + cut.length_mm });
    return cut.count > mostPiecesDrawn ? [span(0, cut.count - 1)] : Array.from({ length: cut.count }, (_, piece) => span(piece, piece, piece));
  });
  spans.slice(1).forEach((next, place) => {
    const span = spans[place];
    const [end, start] = [span.cut.end_angle, next.cut.start_angle];
    if (end * start < 0 && span.cut.depth_mm > 0 && next.cut.depth_mm > 0) {
      const growth = (depth * Math.min(tangent(end), tangent(start)) - (span.to - next.from)) / 2;
      span.to += growth;
      next.from -= growth;
    }
  });
  return spans;
}

/**
 * A piece too narrow for its length hides it; the list beside it has them all. `decorate(node, cut, piece)` may add to
 * each piece; `piece` is undefined where many are drawn as one.
 */
export function bar(pattern, decorate = () => {}) {
  const depth = drawnDepth(pattern);
  const share = (millimetres) => `${(100 * millimetres) / pattern.stock_length_mm}%`;
  const pieces = spansOf(pattern, depth).map(({ cut, index, piece, from, to }) => {
    const text = `${piece === undefined ? `${cut.count} × ` : ""}${bareLength(cut.length_mm)}`;
    const inset = (angle) => (100 * depth * tangent(angle)) / (to - from);
    const room = 1 - (inset(cut.start_angle) + inset(cut.end_angle)) / 160;
    // The text shrinks to its piece: a length that is cut off would be misread.
    const node = el(`span.piece.${tint(index)}`, { style: { left: share(from), width: share(to - from), clipPath: outline(cut, inset) } },
      el("b", { style: { fontSize: `min(1.25em, ${(125 * room) / text.length}cqw)` } }, text));
    decorate(node, index, piece);
    return node;
  });
  return el("div.bar", { "aria-hidden": true }, pieces, pattern.rest_mm > 0 &&
    el(pattern.leaves_remnant ? "span.remnant" : "span.scrap", { style: { right: share(pattern.trim_end_mm), width: share(pattern.rest_mm) } }));
}
