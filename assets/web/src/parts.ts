// The tree of parts, with its search.
import { button, element, fill } from "./dom";
import { Panel, searchField } from "./panel";
import { Stage } from "./stage";
import { Viewer } from "./viewer";

/** A list shows so many rows, and so many more at each request. */
const rowsAtOnce = 200;

function ordinalOf(stage: Stage, instance: number): string {
  const parent = stage.parent[instance];
  const ordinal =
    parent < 0 ? 1 : stage.scene.nodes[stage.node[parent]].ordinals?.[stage.rank[instance]];
  return (ordinal ?? 1) === 1 ? "" : `:${ordinal}`;
}

function nameOf(stage: Stage, instance: number): string {
  return (stage.scene.nodes[stage.node[instance]].name ?? "") + ordinalOf(stage, instance);
}

function stepOf(stage: Stage, instance: number): string {
  const { step, name } = stage.scene.nodes[stage.node[instance]];
  return (step ?? name ?? "") + ordinalOf(stage, instance);
}

/** The steps of an instance's path below the root. */
export function stepsTo(stage: Stage, instance: number): string[] {
  return instance > 0 ? [...stepsTo(stage, stage.parent[instance]), stepOf(stage, instance)] : [];
}

export function instanceAt(stage: Stage, steps: string[]): number | undefined {
  return steps.reduce(
    (at: number | undefined, step) =>
      at === undefined ? at : stage.childrenOf(at).find((child) => stepOf(stage, child) === step),
    0,
  );
}

export class Parts implements Panel {
  readonly name = "Parts";
  readonly root: HTMLElement;
  private readonly stage: Stage;
  private readonly list = element("div", "tree");
  private readonly facts = element("dl", "facts");
  /** How many children each open assembly shows. */
  private readonly opened = new Map([[0, rowsAtOnce]]);
  private wanted = "";

  constructor(private readonly viewer: Viewer) {
    this.stage = viewer.product;
    this.root = element(
      "div",
      "",
      searchField("Search the parts", (text) => {
        this.wanted = text;
        this.enter();
      }),
      this.list,
      this.facts,
    );
  }

  enter(): void {
    fill(this.list, ...(this.wanted ? this.found() : this.rowsFrom(0, 0)));
    const selected = this.viewer.stage === this.stage ? this.viewer.selected : undefined;
    const facts =
      selected === undefined
        ? []
        : [
            ["Name", nameOf(this.stage, selected)],
            ...(this.stage.scene.nodes[this.stage.node[selected]].facts ?? []),
          ];
    fill(
      this.facts,
      ...facts.flatMap(([name, value]) => [element("dt", "", name), element("dd", "", value)]),
    );
  }

  /** Opens the tree down to the selection. */
  reveal(): void {
    const { parent, rank } = this.stage;
    for (
      let at = this.viewer.stage === this.stage ? (this.viewer.selected ?? 0) : 0;
      at > 0;
      at = parent[at]
    ) {
      const shown = rank[at] < 10 * rowsAtOnce ? rank[at] + 1 : 0;
      this.opened.set(parent[at], Math.max(this.opened.get(parent[at]) ?? rowsAtOnce, shown));
    }
    this.enter();
    this.list.querySelector("[aria-current]")?.scrollIntoView({ block: "center" });
  }

  private select(instance: number): void {
    const { viewer, stage } = this;
    if (viewer.stage !== stage) {
      viewer.show({
        ...viewer.shot,
        scene: 0,
        styles: [[0, "", 0, 1, false]],
        markers: [],
        strokes: [],
        labels: [],
      });
    }
    stage.hidden.fill(0, instance, stage.endOf(instance));
    viewer.selected = instance;
    viewer.fit(instance);
    this.enter();
  }

  private rowOf(instance: number, depth: number, folds: boolean): HTMLElement {
    const isOpen = this.opened.has(instance);
    const fold = button(
      "fold",
      () => {
        if (!this.opened.delete(instance)) {
          this.opened.set(instance, rowsAtOnce);
        }
        this.enter();
      },
      folds ? "›" : "",
    );
    Object.assign(fold, {
      disabled: !folds,
      ariaExpanded: String(isOpen),
      ariaLabel: "Open or close",
    });
    const name = button("name", () => this.select(instance), nameOf(this.stage, instance));
    const made = element("div", this.stage.hidden[instance] ? "faint" : "", fold, name);
    made.style.paddingLeft = `${depth}em`;
    made.ariaCurrent = instance === this.viewer.selected ? "true" : null;
    return made;
  }

  private rowsFrom(instance: number, depth: number): HTMLElement[] {
    const shown = this.opened.get(instance) ?? 0;
    const children = shown > 0 ? this.stage.childrenOf(instance) : [];
    const rows = [
      this.rowOf(instance, depth, this.stage.endOf(instance) > instance + 1),
      ...children.slice(0, shown).flatMap((child) => this.rowsFrom(child, depth + 1)),
    ];
    if (children.length > shown) {
      rows.push(
        button(
          "link",
          () => {
            this.opened.set(instance, shown + rowsAtOnce);
            this.enter();
          },
          `${children.length - shown} more`,
        ),
      );
    }
    return rows;
  }

  private found(): HTMLElement[] {
    const fits = this.stage.scene.nodes.map(({ name, facts = [] }) =>
      [name, ...facts.map(([, value]) => value)].join("\n").toLowerCase().includes(this.wanted),
    );
    const found = [...this.stage.node.keys()].filter((instance) => fits[this.stage.node[instance]]);
    return [
      ...found.slice(0, rowsAtOnce).map((instance) => this.rowOf(instance, 0, false)),
      element("p", "remark", `${found.length} found`),
    ];
  }
}
