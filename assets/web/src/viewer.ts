// The 3D view: which shot it shows, what the reader has changed about that, and when it is drawn.
import { Ray } from "three";
import { Turntable, between } from "./camera";
import { CameraData, Marks, Payload, ReviewData, Section, Shot } from "./data";
import { byId } from "./dom";
import { drawMarks } from "./marks";
import { Painter, Picture } from "./painter";
import { Hit, pick } from "./picking";
import { Shape } from "./shapes";
import { Motion, Stage } from "./stage";

const flightMilliseconds = 450;
const restMilliseconds = 200;
const movingFrameMilliseconds = 40;
/** A picture at rest may take so many times as long as one in motion. */
const restFactor = 25;
const leastBudget = 30_000;

export const noMarks: Marks = { markers: [], strokes: [], labels: [] };

export class Viewer {
  readonly table: Turntable;
  readonly product: Stage;
  shot: Shot;
  sections: Section[] = [];
  selected: number | undefined;
  /** What the tool in hand shows. */
  toolMarks = noMarks;
  /** Called when another shot is shown. */
  onShot = (): void => undefined;

  private readonly review: ReviewData;
  private readonly shapes: Shape[];
  private readonly stages: Stage[];
  private readonly painter: Painter | undefined;
  /** The old revision, which shows up to this share of the width. */
  private wipe: { shot: Shot; share: number } | undefined;
  private explosion = { amount: 0, levels: 2 };
  private motions: Motion[] = [];
  private flight: { from: CameraData; to: CameraData; start: number } | undefined;
  private budget = 150_000;
  private isOwed = false;
  private resting = 0;

  constructor(
    { review, bytes }: Payload,
    private readonly holder: HTMLElement,
  ) {
    this.review = review;
    this.shapes = review.shapes.map((data) => new Shape(data, bytes));
    this.stages = [(this.product = new Stage(review.scenes[0], this.shapes))];
    this.product.dress(review.home.styles);
    this.shot = review.home;
    this.table = new Turntable(review.home.camera);
    const canvas = byId("canvas") as HTMLCanvasElement;
    try {
      this.painter = new Painter(canvas);
    } catch {
      return;
    }
    canvas.addEventListener("webglcontextrestored", () => this.redraw());
    new ResizeObserver(() => this.redraw()).observe(holder);
  }

  get isLive(): boolean {
    return this.painter !== undefined;
  }

  get stage(): Stage {
    return this.stageOf(this.shot);
  }

  get isExploded(): boolean {
    return this.explosion.amount > 0;
  }

  /** With `old`, the left of the view shows that shot. */
  show(shot: Shot, old?: Shot, flies = true): void {
    const isAsPlaced =
      !shot.explosion && !shot.pose && !this.isExploded && this.motions.length === 0;
    this.shot = shot;
    this.wipe = old && { shot: old, share: this.wipe?.share ?? 0.5 };
    this.sections = shot.sections;
    this.selected = undefined;
    for (const one of old ? [old, shot] : [shot]) {
      this.stageOf(one).dress(one.styles);
      this.stageOf(one).hidden.fill(0);
    }
    if (!isAsPlaced) {
      this.explosion = shot.explosion ?? { amount: 0, levels: 2 };
      this.pose(shot.pose);
    }
    if (flies) {
      this.flyTo(shot.camera);
    }
    this.onShot();
    this.redraw();
  }

  get wipeShare(): number | undefined {
    return this.wipe?.share;
  }

  wipeTo(share: number): void {
    this.wipe &&= { ...this.wipe, share };
    this.redraw();
  }

  explode(amount: number): void {
    this.explosion = { ...this.explosion, amount };
    this.product.place(amount, this.explosion.levels, this.motions);
    this.redraw();
  }

  /** Puts the product into the frame of a study that is nearest to a time, or else to rest. */
  pose(moment: Shot["pose"]): void {
    this.motions = [];
    if (moment) {
      const { frames, links } = this.review.studies[moment.study];
      const frame = frames.reduce((best, one) =>
        Math.abs(one.time - moment.time) < Math.abs(best.time - moment.time) ? one : best,
      );
      this.motions = links.map((instances, at) => ({
        instances,
        rows: frame.motions,
        at: 12 * at,
      }));
    }
    this.explode(this.explosion.amount);
  }

  /** Fits the view to an instance, or else to all that is shown. */
  fit(instance?: number): void {
    const bounds =
      instance === undefined
        ? this.stage.boundsOf()
        : this.stage.boundsOf(instance, this.stage.endOf(instance));
    if (bounds) {
      this.flyTo(this.table.fitted(bounds));
    }
  }

  /** The turntable, for the reader to move. This stops a flight where it is. */
  grab(): Turntable {
    this.flight = undefined;
    this.redraw();
    return this.table;
  }

  hitAt(x: number, y: number): Hit | undefined {
    return pick(this.stage, this.sections, new Ray(this.table.eye(), this.table.rayThrough(x, y)));
  }

  /** Draws a quick picture in the next frame, and a finished one once nothing changes any more. */
  redraw(): void {
    this.holder.dataset.state = "moving";
    clearTimeout(this.resting);
    if (!this.isOwed) {
      this.isOwed = true;
      requestAnimationFrame(() => this.drawMoving());
    }
  }

  private stageOf(shot: Shot): Stage {
    return (this.stages[shot.scene] ??= new Stage(this.review.scenes[shot.scene], this.shapes));
  }

  private flyTo(to: CameraData): void {
    const isStill =
      matchMedia("(prefers-reduced-motion)").matches || to.yUp !== this.table.state.yUp;
    this.flight = { from: isStill ? to : this.table.state, to, start: performance.now() };
    this.redraw();
  }

  private drawMoving(): void {
    this.isOwed = false;
    const start = performance.now();
    if (this.flight) {
      const share = Math.min((start - this.flight.start) / flightMilliseconds, 1);
      this.table.state = between(this.flight.from, this.flight.to, share * share * (3 - 2 * share));
      this.flight = share < 1 ? this.flight : undefined;
    }
    const cost = this.draw(this.budget);
    const speed = movingFrameMilliseconds / Math.max(performance.now() - start, 1);
    if (speed < 1 || cost > this.budget / 4) {
      this.budget = Math.max(this.budget * Math.min(Math.max(speed, 0.7), 1.6), leastBudget);
    }
    if (this.flight) {
      this.redraw();
      return;
    }
    this.resting = window.setTimeout(() => {
      this.draw(this.budget * restFactor);
      this.holder.dataset.state = "resting";
    }, restMilliseconds);
  }

  private draw(budget: number): number {
    if (!this.painter) {
      return 0;
    }
    this.table.width = Math.max(this.holder.clientWidth, 1);
    this.table.height = Math.max(this.holder.clientHeight, 1);
    const { sections, selected, stage, wipe } = this;
    const pictures: Picture[] = [
      {
        stage,
        sections,
        strip: [wipe?.share ?? 0, 1],
        selected: selected === undefined ? [0, 0] : [selected, stage.endOf(selected)],
      },
    ];
    if (wipe) {
      pictures.push({
        stage: this.stageOf(wipe.shot),
        sections,
        strip: [0, wipe.share],
        selected: [0, 0],
      });
    }
    const cost = this.painter.draw(pictures, this.table, budget);
    this.painter.wait();

    // The shot's marks stand where its parts were.
    const isAsShot = this.explosion.amount === (this.shot.explosion?.amount ?? 0);
    drawMarks(byId("marks"), [isAsShot ? this.shot : noMarks, this.toolMarks], this.table);
    if (!this.holder.classList.contains("live")) {
      this.holder.classList.add("live");
      performance.mark("live picture");
    }
    return cost;
  }
}
