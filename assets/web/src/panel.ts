// What the tabs beside the view have in common.
import { Child, button, element } from "./dom";

export interface Panel {
  readonly name: string;
  readonly root: HTMLElement;
  /** Called when it comes to the front, and when another does. */
  enter?(): void;
  leave?(): void;
  /** Goes to the next item, or with -1 to the previous. */
  step?(by: number): void;
  /** Goes from an item's page back to the list. */
  back?(): void;
}

/** A line of a list, with a fainter one under it. */
export function row(
  mark: Child,
  title: string,
  more: string,
  end: Child,
  click: () => void,
): HTMLButtonElement {
  const words = element(
    "span",
    "words",
    element("b", "", title),
    more && element("small", "", more),
  );
  return button("row", click, mark, words, end);
}

export function markChosen(rows: HTMLElement[], chosen: number | undefined): void {
  rows.forEach((one, at) => (one.ariaCurrent = at === chosen ? "true" : null));
  rows[chosen ?? -1]?.scrollIntoView({ block: "nearest" });
}

/** The place after a step in a list, which it does not leave. */
export function stepped(from: number | undefined, by: number, count: number): number {
  return from === undefined
    ? by > 0
      ? 0
      : count - 1
    : Math.max(0, Math.min(count - 1, from + by));
}

export function searchField(hint: string, change: (text: string) => void): HTMLInputElement {
  const field = element("input", "search");
  Object.assign(field, { type: "search", placeholder: hint, ariaLabel: hint });
  field.addEventListener("input", () => change(field.value.trim().toLowerCase()));
  return field;
}
