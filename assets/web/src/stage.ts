// A scene laid out as instances, in the order of a walk from its root: where each is, how it looks.
import { Point, SceneData, StyleRun } from "./data";
import { Shape, channelsOf } from "./shapes";

/** A motion of some instances: twelve numbers from `at`, row by row. */
export interface Motion {
  instances: number[];
  rows: number[];
  at: number;
}

function multiply(
  out: Float64Array,
  to: number,
  a: ArrayLike<number>,
  from: number,
  b: ArrayLike<number>,
): void {
  for (let row = 0; row < 12; row += 4) {
    const x = a[from + row],
      y = a[from + row + 1],
      z = a[from + row + 2];
    for (let column = 0; column < 4; ++column) {
      out[to + row + column] =
        x * b[column] +
        y * b[4 + column] +
        z * b[8 + column] +
        (column === 3 ? a[from + row + 3] : 0);
    }
  }
}

export class Stage {
  readonly count: number;
  readonly node: Int32Array;
  readonly parent: Int32Array;
  /** Which of its parent's children an instance is. */
  readonly rank: Int32Array;
  readonly rows: Float64Array;
  /** The centre and the radius of each part's sphere. */
  readonly spheres: Float32Array;
  /** The instances that have a shape. */
  readonly parts: number[] = [];
  /** Red, green, blue and the share of the tint; the opacity; and 1 for a ghost. */
  readonly looks: Float32Array;
  readonly hidden: Uint8Array;
  private readonly sizes: number[] = [];

  constructor(
    readonly scene: SceneData,
    readonly shapes: Shape[],
  ) {
    for (const { children } of scene.nodes) {
      let size = 1;
      for (let at = 0; at < children.length; at += 5) {
        size += this.sizes[children[at]];
      }
      this.sizes.push(size);
    }
    this.count = this.sizes[this.sizes.length - 1] - 1;
    this.node = new Int32Array(this.count);
    this.parent = new Int32Array(this.count);
    this.rank = new Int32Array(this.count);
    this.rows = new Float64Array(12 * this.count);
    this.spheres = new Float32Array(4 * this.count);
    this.looks = new Float32Array(6 * this.count);
    this.hidden = new Uint8Array(this.count);
    this.place(0, 0, []);
  }

  endOf(instance: number): number {
    return instance + this.sizes[this.node[instance]];
  }

  childrenOf(instance: number): number[] {
    const children = [];
    for (let child = instance + 1; child < this.endOf(instance); child = this.endOf(child)) {
      children.push(child);
    }
    return children;
  }

  shapeOf(instance: number): Shape {
    return this.shapes[this.scene.nodes[this.node[instance]].shape];
  }

  isShown(instance: number): boolean {
    return !this.hidden[instance] && this.looks[6 * instance + 4] > 0;
  }

  toWorld(instance: number, [x, y, z]: number[]): Point {
    const along = (at: number): number =>
      this.rows[at] * x + this.rows[at + 1] * y + this.rows[at + 2] * z + this.rows[at + 3];
    return [along(12 * instance), along(12 * instance + 4), along(12 * instance + 8)];
  }

  /** With a `weight` of 0 it takes a direction. */
  toPart(instance: number, point: number[], weight = 1): Point {
    const rows = this.rows.subarray(12 * instance);
    const [x, y, z] = point.map((value, axis) => value - weight * rows[4 * axis + 3]);
    const along = (at: number): number => rows[at] * x + rows[at + 4] * y + rows[at + 8] * z;
    return [along(0), along(1), along(2)];
  }

  /** At an `amount` of 1, a child is twice as far from its parent's middle, for so many levels. */
  place(amount: number, levels: number, motions: Motion[]): void {
    const { nodes, turns } = this.scene;
    const own = new Float64Array(12);
    const identity = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0];
    let next = 0;
    this.parts.length = 0;
    const visit = (holder: number, above: number, left: number): void => {
      const { children, centre } = nodes[holder];
      for (let at = 0; at < children.length; at += 5) {
        const instance = next++;
        const node = children[at],
          turn = turns[children[at + 1]],
          [x, y, z] = nodes[node].centre;
        for (let row = 0; row < 3; ++row) {
          const origin = children[at + 2 + row];
          const a = (own[4 * row] = turn[3 * row]),
            b = (own[4 * row + 1] = turn[3 * row + 1]);
          const c = (own[4 * row + 2] = turn[3 * row + 2]);
          const apart = left > 0 && above >= 0 ? a * x + b * y + c * z + origin - centre[row] : 0;
          own[4 * row + 3] = origin + amount * apart;
        }
        multiply(
          this.rows,
          12 * instance,
          above < 0 ? identity : this.rows,
          12 * Math.max(above, 0),
          own,
        );
        this.node[instance] = node;
        this.parent[instance] = above;
        this.rank[instance] = at / 5;
        if (nodes[node].shape >= 0) {
          this.parts.push(instance);
        }
        // An only child has nothing to part from, so it does not count as a level.
        visit(node, instance, children.length > 5 ? left - 1 : left);
      }
    };
    visit(nodes.length - 1, -1, levels);

    for (const { instances, rows, at } of motions) {
      for (const instance of instances) {
        own.set(this.rows.subarray(12 * instance, 12 * instance + 12));
        multiply(this.rows, 12 * instance, rows, at, own);
      }
    }
    for (const part of this.parts) {
      const shape = this.shapeOf(part);
      this.spheres.set(this.toWorld(part, shape.centre), 4 * part);
      this.spheres[4 * part + 3] = shape.radius;
    }
  }

  dress(styles: StyleRun[]): void {
    styles.forEach(([first, tint, share, opacity, isGhost], at) => {
      const look = [...channelsOf(tint).map((one) => one / 255), share, opacity, Number(isGhost)];
      const end = Math.min(styles[at + 1]?.[0] ?? this.count, this.count);
      for (let instance = first; instance < end; ++instance) {
        this.looks.set(look, 6 * instance);
      }
    });
  }

  /** The least and the greatest corner around the shown parts among these instances. */
  boundsOf(first = 0, end = this.count): [Point, Point] | undefined {
    const low: Point = [Infinity, Infinity, Infinity];
    const high: Point = [-Infinity, -Infinity, -Infinity];
    for (const part of this.parts) {
      if (part < first || part >= end || !this.isShown(part)) {
        continue;
      }
      const { centre, data } = this.shapeOf(part);
      for (let axis = 0; axis < 3; ++axis) {
        let reach = 0;
        for (let own = 0; own < 3; ++own) {
          reach +=
            Math.abs(this.rows[12 * part + 4 * axis + own]) * (centre[own] - data.origin[own]);
        }
        low[axis] = Math.min(low[axis], this.spheres[4 * part + axis] - reach);
        high[axis] = Math.max(high[axis], this.spheres[4 * part + axis] + reach);
      }
    }
    return low[0] <= high[0] ? [low, high] : undefined;
  }
}
