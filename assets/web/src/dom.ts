// Builds elements. A string always becomes text, and never markup.

export type Child = Node | string | false | undefined;

/** `classes` are parted by blanks. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  classes = "",
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.className = classes;
  fill(made, ...children);
  return made;
}

export function fill(holder: Element, ...children: Child[]): void {
  holder.replaceChildren(...children.filter((child): child is Node | string => !!child));
}

export function button(
  classes: string,
  click: () => void,
  ...children: Child[]
): HTMLButtonElement {
  const made = element("button", classes, ...children);
  made.type = "button";
  made.addEventListener("click", click);
  return made;
}

export function drawing(tag: string, attributes: Record<string, string | number>): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) {
    made.setAttribute(name, String(value));
  }
  return made;
}

export function dot(colour: string): HTMLElement {
  const made = element("i", "dot");
  made.style.background = colour;
  return made;
}

/** A slider from 0 to 1. */
export function slider(name: string, value: number, move: (to: number) => void): HTMLInputElement {
  const made = element("input");
  Object.assign(made, { type: "range", min: "0", max: "1", step: "0.001", value: String(value) });
  made.ariaLabel = name;
  made.addEventListener("input", () => move(Number(made.value)));
  return made;
}

/** Buttons of which one is on. */
export function segments(
  names: string[],
  chosen: number,
  choose: (at: number) => void,
): HTMLElement {
  const buttons = names.map((name, at) =>
    button(
      "",
      () => {
        mark(at);
        choose(at);
      },
      name,
    ),
  );
  const mark = (on: number): void =>
    buttons.forEach((one, at) => (one.ariaPressed = String(at === on)));
  mark(chosen);
  return element("div", "segments", ...buttons);
}

export function byId(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) {
    throw new Error(`the page has no element '${id}'`);
  }
  return found;
}
