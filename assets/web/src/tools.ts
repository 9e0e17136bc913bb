// The bar of tools over the 3D view, and what a click does with each.
import { vector } from "./camera";
import { Point, ReviewData } from "./data";
import { Child, button, byId, drawing, element, fill, segments, slider } from "./dom";
import { Hit } from "./picking";
import { Viewer, noMarks } from "./viewer";

type Tool = "section" | "explode" | "measure" | "pin";

/** A corner of the mesh attracts a measurement within so many pixels. */
const snapPixels = 9;
const measureColour = "#26384c";

const icons = {
  fit: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
  hide: "M3 12q9-11 18 0q-9 11-18 0M5 4l14 16",
  isolate: "M9 9h6v6H9zM4 4h3M10 4h4M17 4h3v3M20 10v4M20 17v3h-3M14 20h-4M7 20H4v-3M4 14v-4M4 7V4",
  all: "M3 12q9-11 18 0q-9 11-18 0M9.5 12a2.5 2.5 0 1 0 5 0a2.5 2.5 0 1 0-5 0",
  section: "M5 5h14v14H5zM5 12l7-7M5 19L19 5M12 19l7-7",
  explode: "M4 4h6v6H4zM14 4h6v6h-6zM4 14h6v6H4zM14 14h6v6h-6z",
  measure: "M3 16L16 3l5 5L8 21zM8 11l2 2M11.5 7.5l3 3",
  pin: "M6 21V4h12l-3 4l3 4H6",
};

export class Tools {
  /** Called with the part that a click has selected, if any. */
  onSelect: (instance: number | undefined) => void = () => undefined;
  onPin: (hit: Hit) => void = () => undefined;

  private tool: Tool | undefined;
  private ends: Point[] = [];
  private readonly buttons = new Map<string, HTMLButtonElement>();
  private readonly keys = new Map<string, () => void>();

  constructor(
    private readonly viewer: Viewer,
    private readonly review: ReviewData,
  ) {
    const toggle = (tool: Tool) => (): void => this.use(this.tool === tool ? undefined : tool);
    const actions: [keyof typeof icons, string, string, () => void][] = [
      ["fit", "Fit", "f", () => viewer.fit(viewer.selected)],
      ["hide", "Hide", "h", () => this.hide(false)],
      ["isolate", "Isolate", "i", () => this.hide(true)],
      ["all", "Show all", "H", () => viewer.show(review.home)],
      ["section", "Section", "x", toggle("section")],
      ["explode", "Explode", "e", toggle("explode")],
      ["measure", "Measure", "d", toggle("measure")],
      ["pin", "New problem", "j", toggle("pin")],
    ];
    for (const [id, name, key, run] of actions) {
      const icon = drawing("svg", { viewBox: "0 0 24 24" });
      icon.append(drawing("path", { d: icons[id] }));
      const made = button("", run, icon, element("span", "", name));
      made.ariaLabel = name;
      made.title = `${name} (${key === "H" ? "Shift+H" : key.toUpperCase()})`;
      this.buttons.set(id, made);
      this.keys.set(key, run);
    }
    fill(byId("tools"), ...this.buttons.values());
    viewer.onShot = () => {
      this.use(undefined);
      this.onSelect(undefined);
    };
  }

  /** Returns whether the key was a tool's. */
  press(key: string): boolean {
    const run = key === "Escape" && this.tool ? () => this.use(undefined) : this.keys.get(key);
    run?.();
    return run !== undefined;
  }

  click(x: number, y: number): void {
    const hit = this.viewer.hitAt(x, y);
    if (this.tool === "measure" && hit) {
      const [cornerX, cornerY] = this.viewer.table.pixelOf(hit.corner) ?? [Infinity, Infinity];
      this.measureTo(Math.hypot(cornerX - x, cornerY - y) < snapPixels ? hit.corner : hit.point);
    } else if (this.tool === "pin" && hit) {
      this.use(undefined);
      this.onPin(hit);
    } else if (this.tool !== "measure" && this.tool !== "pin") {
      this.viewer.selected = hit?.instance;
      this.viewer.redraw();
      this.onSelect(hit?.instance);
    }
  }

  private use(tool: Tool | undefined): void {
    const { viewer } = this;
    if (this.tool === "section" && tool === undefined) {
      viewer.sections = viewer.shot.sections;
    }
    const isOnProduct = viewer.stage === viewer.product;
    if (!isOnProduct && (tool === "pin" || tool === "explode")) {
      viewer.show(this.review.home, undefined, false);
    }
    // Distances and pins are about the parts where they belong.
    if (viewer.isExploded && (tool === "measure" || (this.tool === "explode" && !tool))) {
      viewer.explode(viewer.shot.explosion && !tool ? viewer.shot.explosion.amount : 0);
    }
    this.tool = tool;
    this.ends = [];
    viewer.toolMarks = noMarks;
    this.buttons.forEach((made, id) => (made.ariaPressed = id === tool ? "true" : null));
    this.say(
      ...(tool === "section"
        ? this.sectionControls()
        : tool === "explode"
          ? this.explodeControls()
          : tool === "measure"
            ? ["Click two points. The distance is approximate: it is on the mesh."]
            : tool === "pin"
              ? ["Click the place of the problem."]
              : this.wipeControls()),
    );
    viewer.redraw();
  }

  private say(...children: Child[]): void {
    fill(byId("hint"), ...children);
  }

  private wipeControls(): Child[] {
    const share = this.viewer.wipeShare;
    const divide = byId("divide");
    const move = (to: number): void => {
      divide.style.left = `${100 * to}%`;
      this.viewer.wipeTo(to);
    };
    divide.hidden = share === undefined;
    divide.style.left = `${100 * (share ?? 0)}%`;
    return share === undefined ? [] : ["Old", slider("Old or new", share, move), "New"];
  }

  private explodeControls(): Child[] {
    this.viewer.explode(0.8);
    this.viewer.fit();
    return [slider("Explode", 0.4, (share) => this.viewer.explode(2 * share))];
  }

  private sectionControls(): Child[] {
    const { viewer } = this;
    const [low, high] = viewer.stage.boundsOf() ?? [
      [0, 0, 0],
      [0, 0, 0],
    ];
    let axis = 0;
    let share = 0.5;
    const cut = (): void => {
      const point = low.map((value, at) => value + (high[at] - value) * share) as Point;
      const normal: Point = [0, 0, 0];
      normal[axis] = viewer.table.eye().getComponent(axis) > point[axis] ? 1 : -1;
      viewer.sections = [{ point, normal }];
      viewer.redraw();
    };
    cut();
    return [
      segments(["X", "Y", "Z"], axis, (to) => {
        axis = to;
        cut();
      }),
      slider("Place of the section", share, (to) => {
        share = to;
        cut();
      }),
    ];
  }

  private measureTo(point: Point): void {
    this.ends = this.ends.length === 1 ? [this.ends[0], point] : [point];
    const [from, to = from] = this.ends;
    const { name, millimetres } = this.review.unit;
    const figure = (length: number): string =>
      (length / millimetres).toFixed(name === "mm" ? 1 : 3);
    const text = `≈ ${figure(vector(from).distanceTo(vector(to)))} ${name}`;
    const middle = from.map((value, at) => (value + to[at]) / 2) as Point;
    const isDone = this.ends.length === 2;
    this.viewer.toolMarks = {
      markers: isDone ? [] : [{ point, colour: measureColour }],
      strokes: isDone ? [{ from, to, colour: measureColour, form: "dimension" }] : [],
      labels: isDone ? [{ point: middle, text, colour: measureColour }] : [],
    };
    const steps = from.map((value, at) => `${"XYZ"[at]} ${figure(Math.abs(to[at] - value))}`);
    this.say(
      isDone
        ? `${text} (${steps.join(", ")}). It is approximate: it is on the mesh.`
        : "Click the second point.",
    );
    this.viewer.redraw();
  }

  private hide(allElse: boolean): void {
    const { selected, stage } = this.viewer;
    if (selected === undefined) {
      this.say("Select a part first, in the view or under Parts.");
      return;
    }
    if (allElse) {
      stage.hidden.fill(1);
    }
    stage.hidden.fill(Number(!allElse), selected, stage.endOf(selected));
    this.viewer.selected = undefined;
    this.onSelect(undefined);
    if (allElse) {
      this.viewer.fit();
    }
    this.viewer.redraw();
  }
}
