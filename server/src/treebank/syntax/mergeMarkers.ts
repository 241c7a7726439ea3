// The markers that git leaves where it could not merge. Such a file holds two versions at once, so nothing is read from it.
import type { Problem } from "../tree";
import { isLineEnd } from "./characters";

export const UNRESOLVED_MERGE = "This file has an unresolved merge. Settle it, and take out git's markers.";

const MARKERS = ["<<<<<<<", ">>>>>>>"];

/** At the first marker. One that was overlooked while the others were taken out counts too. */
export function unresolvedMergeIn(text: string): Problem | undefined {
  for (const marker of MARKERS) {
    for (let start = text.indexOf(marker); start >= 0; start = text.indexOf(marker, start + marker.length)) {
      const end = start + marker.length;
      if ((start === 0 || isLineEnd(text.charCodeAt(start - 1))) && /^\s?$/.test(text.slice(end, end + 1)))
        return { start, end, severity: "error", code: "merge", message: UNRESOLVED_MERGE };
    }
  }
  return undefined;
}
