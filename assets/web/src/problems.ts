// The list of problems, and the page of one.
import { Answers, Pin, Reply, newId } from "./answers";
import { Payload, Point, ProblemData, ReviewData, Shot } from "./data";
import { Child, button, dot, element, fill, segments } from "./dom";
import { Panel, row, searchField, stepped } from "./panel";
import { instanceAt, stepsTo } from "./parts";
import { Hit } from "./picking";
import { answerForm, badge, commentOf, isBegun } from "./thread";
import { Viewer } from "./viewer";

const labelColours: Record<string, string | undefined> = {
  Fault: "#c4144f",
  Doubt: "#d98a00",
  Intended: "#2e9e7b",
  Raised: "#8a2fb8",
};
const partColours = ["#ea820c", "#3faaf0"];
const pinColour = "#8a2fb8";
const mostRows = 400;

/** A key begins with a letter and the hash of the problem's geometry. */
function remarkOn({ key }: Reply, problem: ProblemData): string {
  return key && key.slice(0, 17) !== problem.key.slice(0, 17)
    ? "The parts have changed since you wrote this."
    : "";
}

export class Problems implements Panel {
  readonly name = "Problems";
  readonly root = element("div");
  private readonly review: ReviewData;
  private readonly list = element("div");
  private readonly search = searchField("Search the problems", (text) => {
    this.wanted = text;
    this.fillList();
  });
  private readonly thread = element("div");
  /** The form of each problem that has been opened, which keeps what was typed into it. */
  private readonly forms = new Map<string, HTMLFormElement>();
  private wanted = "";
  private open: ProblemData | undefined;
  private cuts = true;

  constructor(
    private readonly payload: Payload,
    private readonly viewer: Viewer,
    private readonly answers: Answers,
  ) {
    this.review = payload.review;
    this.showList();
  }

  /** Shows the problem, or the one with the finding, whose id begins so. Returns whether one does. */
  openById(id: string): boolean {
    const found = this.all().find(
      (one) => id !== "" && [one, ...one.findings].some((own) => own.id.startsWith(id)),
    );
    if (found && found.id !== this.open?.id) {
      this.showPage(found);
    }
    return found !== undefined;
  }

  step(by: number): void {
    const listed = this.listed();
    const at = listed.findIndex(({ id }) => id === this.open?.id);
    const next = listed[stepped(at < 0 ? undefined : at, by, listed.length)];
    if (next && next.id !== this.open?.id) {
      this.showPage(next);
    }
  }

  back(): void {
    this.showList();
    this.viewer.show(this.review.home);
  }

  /** Opens a problem whose answer is begun but not added. Returns whether there is one. */
  showDraft(): boolean {
    const draft = [...this.forms].find(([, form]) => isBegun(form));
    return draft !== undefined && this.openById(draft[0]);
  }

  /** Call it when the answers have changed. */
  refresh(): void {
    if (this.open && !this.all().some(({ id }) => id === this.open?.id)) {
      this.back();
    }
    this.fillList();
    this.fillThread();
  }

  /** Asks for the words of a new problem. */
  raiseAt({ instance, point }: Hit): void {
    const { product } = this.viewer;
    const pin: Pin = {
      anchor: this.review.anchor,
      steps: stepsTo(product, instance),
      at: product.toPart(instance, point),
      world: point.map((value, axis) => value + this.review.origin[axis]) as Point,
    };
    this.viewer.toolMarks = { markers: [{ point, colour: pinColour }], strokes: [], labels: [] };
    this.open = undefined;
    const form = answerForm(this.answers.author, true, (answer, title) => {
      const problem = `a${newId().slice(1)}`;
      this.answers.add({ ...answer, problem, title, findings: [], key: "", pin });
      this.openById(problem);
    });
    fill(
      this.root,
      element(
        "nav",
        "steps",
        button("link", () => this.back(), "‹ Cancel"),
      ),
      element(
        "div",
        "page",
        element("h2", "", "New problem"),
        element("p", "faint", `On ${pin.steps[pin.steps.length - 1] ?? this.review.name}`),
        form,
      ),
    );
    form.querySelector("input")?.focus();
  }

  private pinned(reply: Reply, pin: Pin): ProblemData {
    const { product, table } = this.viewer;
    const instance = instanceAt(product, pin.steps);
    const point =
      instance === undefined
        ? (pin.world.map((value, axis) => value - this.review.origin[axis]) as Point)
        : product.toWorld(instance, pin.at);
    const { home } = this.review;
    const distance = Math.min(table.state.distance, home.camera.distance / 2);
    return {
      id: reply.problem,
      label: "Raised",
      title: reply.title,
      why: "",
      extent: "",
      state: "new",
      owner: "",
      note: "",
      disputed: false,
      key: "",
      findings: [],
      moreFindings: 0,
      thread: [],
      shot: {
        ...home,
        camera: { ...table.state, target: point, distance },
        markers: [{ point, colour: pinColour }],
      },
    };
  }

  private all(): ProblemData[] {
    const own = this.answers.replies.flatMap((reply) =>
      reply.pin ? [this.pinned(reply, reply.pin)] : [],
    );
    return [...own, ...this.review.problems];
  }

  private listed(): ProblemData[] {
    return this.all().filter(({ title, owner, state, findings }) =>
      [title, owner, state, ...findings.flatMap(({ parts }) => parts)]
        .join("\n")
        .toLowerCase()
        .includes(this.wanted),
    );
  }

  private repliesTo(problem: ProblemData): Reply[] {
    return this.answers.replies.filter((reply) => reply.problem === problem.id);
  }

  private showList(): void {
    this.open = undefined;
    history.replaceState(undefined, "", location.href.split("#")[0]);
    this.fillList();
    fill(
      this.root,
      this.search,
      this.list,
      ...this.review.remarks.map((remark) => element("p", "remark", remark)),
    );
  }

  private fillList(): void {
    const listed = this.listed();
    const rows: Child[] = [];
    listed.slice(0, mostRows).forEach((problem, at) => {
      const { label, title, extent, owner, state, disputed, thread } = problem;
      if (label !== listed[at - 1]?.label) {
        rows.push(element("h3", "", label === "Fault" || label === "Doubt" ? `${label}s` : label));
      }
      const comments = thread.length + this.repliesTo(problem).length;
      const more = [
        extent,
        owner && `for ${owner}`,
        comments > 0 && `${comments} ${comments > 1 ? "answers" : "answer"}`,
      ];
      const word = this.repliesTo(problem).length > 0 ? "answered" : disputed ? "disputed" : state;
      rows.push(
        row(
          dot(labelColours[label] ?? ""),
          title,
          more.filter(Boolean).join(" · "),
          word !== "new" && word !== "active" && badge(word),
          () => this.showPage(problem),
        ),
      );
    });
    fill(
      this.list,
      ...rows,
      listed.length === 0 &&
        element(
          "p",
          "remark",
          this.wanted ? "No problem has these words." : "This page lists no problem.",
        ),
      listed.length > mostRows &&
        element("p", "remark", `The search finds ${listed.length - mostRows} more.`),
    );
  }

  private fillThread(): void {
    const { open, answers } = this;
    fill(
      this.thread,
      ...(open
        ? [
            ...open.thread.map((comment) => commentOf(comment, answers)),
            ...this.repliesTo(open).map((reply) =>
              commentOf({ ...reply, remark: remarkOn(reply, open) }, answers, reply),
            ),
          ]
        : []),
    );
  }

  private pictureOf({ picture }: ProblemData): Child {
    if (!picture || this.viewer.isLive) {
      return undefined;
    }
    const image = element("img");
    image.alt = "The place of the problem";
    image.src = URL.createObjectURL(
      new Blob([this.payload.bytes.subarray(...picture)], { type: "image/jpeg" }),
    );
    return image;
  }

  private findingsOf(problem: ProblemData): Child[] {
    let chosen = problem.findings[0];
    const show = (): void => {
      const shot: Shot | undefined = (this.cuts ? chosen?.cut : chosen?.whole) ?? problem.shot;
      this.viewer.show(shot ?? this.review.home);
      rows.forEach(
        (one, at) => (one.ariaCurrent = problem.findings[at] === chosen ? "true" : null),
      );
    };
    const rows = problem.findings.map((finding) => {
      const made = button(
        "finding",
        () => {
          chosen = finding;
          show();
        },
        element("b", "", finding.heading),
        ...finding.parts.map((name, side) => element("span", "", dot(partColours[side]), name)),
      );
      made.disabled = !finding.whole;
      return made;
    });
    show();
    return rows.length === 0
      ? []
      : [
          this.viewer.isLive &&
            segments(["Section", "In place"], this.cuts ? 0 : 1, (at) => {
              this.cuts = at === 0;
              show();
            }),
          rows[0],
          rows.length > 1 &&
            element(
              "details",
              "",
              element("summary", "", `${rows.length - 1 + problem.moreFindings} more`),
              ...rows.slice(1),
              problem.moreFindings > 0 &&
                element("p", "faint", `${problem.moreFindings} are not listed.`),
            ),
        ];
  }

  private formFor(problem: ProblemData): HTMLFormElement {
    const { id, title, key, findings } = problem;
    const kept = this.forms.get(id);
    if (kept && isBegun(kept)) {
      return kept;
    }
    const form = answerForm(this.answers.author, false, (answer) => {
      this.answers.add({
        ...answer,
        problem: id,
        title,
        key,
        findings: findings.map((one) => one.id),
      });
      this.forms.delete(id);
      form.replaceWith(this.formFor(problem));
    });
    this.forms.set(id, form);
    return form;
  }

  private showPage(problem: ProblemData): void {
    const { id, label, title, why, state, owner, note, disputed } = problem;
    const listed = this.listed();
    this.open = problem;
    history.replaceState(undefined, "", `#${id.slice(0, 8)}`);
    this.fillThread();
    const turn = (by: number, sign: string, name: string): HTMLElement =>
      Object.assign(
        button("round", () => this.step(by), sign),
        { ariaLabel: name, title: name },
      );
    fill(
      this.root,
      element(
        "nav",
        "steps",
        button("link", () => this.back(), "‹ All problems"),
        element("small", "", `${listed.findIndex((one) => one.id === id) + 1} of ${listed.length}`),
        turn(-1, "↑", "Previous problem"),
        turn(1, "↓", "Next problem"),
      ),
      element(
        "div",
        "page",
        element(
          "p",
          "",
          badge(label.toLowerCase()),
          state !== "active" && badge(state),
          disputed && badge("disputed"),
          owner && element("span", "badge", `for ${owner}`),
        ),
        element("h2", "", title),
        why && element("p", "faint", why),
        this.pictureOf(problem),
        ...this.findingsOf(problem),
        note && element("p", "note", note),
        element("h3", "", "Answers"),
        this.thread,
        this.formFor(problem),
      ),
    );
    this.root.parentElement?.scrollTo(0, 0);
  }
}
