// The saved views with their markup, and the changes of a comparison.
import { ReviewData } from "./data";
import { dot, element, segments } from "./dom";
import { Panel, markChosen, row, stepped } from "./panel";
import { Viewer } from "./viewer";

export function viewsPanel({ views }: ReviewData, viewer: Viewer): Panel {
  let chosen: number | undefined;
  const choose = (at: number): void => {
    markChosen(rows, (chosen = at));
    viewer.show(views[at].shot);
  };
  const rows = views.map(({ name, notes }, at) =>
    row(undefined, name, notes.join("\n"), undefined, () => choose(at)),
  );
  return {
    name: "Views",
    root: element("div", "", ...rows),
    step: (by) => choose(stepped(chosen, by, rows.length)),
  };
}

export function changesPanel(
  { names, changes }: NonNullable<ReviewData["comparison"]>,
  viewer: Viewer,
): Panel {
  let chosen = 0;
  let slides = false;
  const choose = (at: number, flies = true): void => {
    const [before, after, both] = changes[at].shots;
    markChosen(rows, (chosen = at));
    viewer.show(slides ? after : both, slides ? before : undefined, flies);
  };
  const rows = changes.map(({ kind, colour, title, text }, at) =>
    row(colour && dot(colour), title, text, kind && element("small", "", kind), () => choose(at)),
  );
  const modes = segments(["Overlay", "Slider"], 0, (at) => {
    slides = at === 1;
    choose(chosen, false);
  });
  return {
    name: "Changes",
    root: element(
      "div",
      "",
      element(
        "div",
        "page top",
        element(
          "p",
          "faint",
          `From ${names[0]} to ${names[1]}. Green is added, and red is removed.`,
        ),
        modes,
      ),
      ...rows,
    ),
    enter: () => choose(chosen),
    step: (by) => choose(stepped(chosen, by, rows.length)),
  };
}
