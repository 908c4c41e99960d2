// A pattern's stock piece, to scale.
import { el } from "./dom.js";
import { bareLength } from "./format.js";

const mostPiecesDrawn = 30;

export const tint = (index) => `tint-${index % 5}`;

/**
 * A piece too narrow for its length hides it; the list beside it has them all. `decorate(node, cut, piece)` may add to
 * each piece; `piece` is undefined where many are drawn as one.
 */
export function bar(pattern, decorate = () => {}) {
  let start = pattern.trim_start_mm;
  const stretch = (kind, millimetres, text) => {
    const share = (value) => `${(100 * value) / pattern.stock_length_mm}%`;
    // The text shrinks to its piece: a length that is cut off would be misread.
    const label = text && el("b", { style: { fontSize: `min(1.25em, ${125 / text.length}cqw)` } }, text);
    const node = el(`span.${kind}`, { style: { left: share(start), width: share(millimetres) } }, label);
    start += millimetres + pattern.kerf_mm;
    return node;
  };
  const pieces = pattern.cuts.map(({ length_mm, count }, index) => {
    const kind = `piece.${tint(index)}`;
    const asOne = count > mostPiecesDrawn;
    const nodes = asOne
      ? [stretch(kind, count * (length_mm + pattern.kerf_mm) - pattern.kerf_mm, `${count} × ${bareLength(length_mm)}`)]
      : Array.from({ length: count }, () => stretch(kind, length_mm, bareLength(length_mm)));
    nodes.forEach((node, piece) => decorate(node, index, asOne ? undefined : piece));
    return nodes;
  });
  return el("div.bar", { "aria-hidden": true }, pieces,
    pattern.rest_mm > 0 && stretch(pattern.leaves_remnant ? "remnant" : "scrap", pattern.rest_mm, ""));
}
