// Unpacks a part's mesh, and finds its creases, which the file does not hold.
import { ShapeData } from "./data";

/** Triangles that meet at more than 33 degrees have an edge between them. */
const creaseCosine = 0.84;

export interface Level {
  positions: Float32Array;
  normals: Float32Array;
  /** Red, green, blue, and 255 if the point has a colour of its own. */
  colours: Uint8Array;
  triangles: Uint32Array;
  edges: Uint32Array;
}

export function channelsOf(colour: string): [number, number, number] {
  const value = parseInt(colour.slice(1), 16) || 0;
  return [value >> 16, (value >> 8) & 255, value & 255];
}

function normalsOf(points: Float32Array, indices: Uint32Array): Float32Array {
  // Each triangle gets its unit normal, and then its area.
  const normals = new Float32Array((indices.length / 3) * 4);
  for (let at = 0, out = 0; at < indices.length; at += 3, out += 4) {
    const a = 3 * indices[at],
      b = 3 * indices[at + 1],
      c = 3 * indices[at + 2];
    const ux = points[b] - points[a],
      uy = points[b + 1] - points[a + 1];
    const uz = points[b + 2] - points[a + 2],
      vx = points[c] - points[a];
    const vy = points[c + 1] - points[a + 1],
      vz = points[c + 2] - points[a + 2];
    const x = uy * vz - uz * vy,
      y = uz * vx - ux * vz,
      z = ux * vy - uy * vx;
    const area = Math.sqrt(x * x + y * y + z * z) || 1e-30;
    normals[out] = x / area;
    normals[out + 1] = y / area;
    normals[out + 2] = z / area;
    normals[out + 3] = area;
  }
  return normals;
}

/** The corners at each point: those of point p are `corners[starts[p]]` up to `starts[p + 1]`. */
function cornersByPoint(count: number, indices: Uint32Array): [Uint32Array, Uint32Array] {
  const starts = new Uint32Array(count + 2);
  for (let corner = 0; corner < indices.length; ++corner) {
    ++starts[indices[corner] + 2];
  }
  for (let point = 2; point < starts.length; ++point) {
    starts[point] += starts[point - 1];
  }
  const corners = new Uint32Array(indices.length);
  for (let corner = 0; corner < indices.length; ++corner) {
    corners[starts[indices[corner] + 1]++] = corner;
  }
  return [starts, corners];
}

/** Splits each point into one vertex for each smooth group of the triangles around it. */
function shaded(points: Float32Array, colours: Uint32Array, indices: Uint32Array): Level {
  const facing = normalsOf(points, indices);
  const [starts, corners] = cornersByPoint(colours.length, indices);
  const cosine = (one: number, other: number): number => {
    const a = 4 * Math.floor(one / 3),
      b = 4 * Math.floor(other / 3);
    return facing[a] * facing[b] + facing[a + 1] * facing[b + 1] + facing[a + 2] * facing[b + 2];
  };

  const triangles = new Uint32Array(indices.length);
  const positions = new Float32Array(3 * indices.length);
  const normals = new Float32Array(3 * indices.length);
  const tints = new Uint32Array(indices.length);
  let count = 0;
  for (let point = 0; point < colours.length; ++point) {
    for (let at = starts[point]; at < starts[point + 1]; ++at) {
      const corner = corners[at];
      let like = Math.max(starts[point], at - 32);
      while (like < at && cosine(corner, corners[like]) < creaseCosine) {
        ++like;
      }
      const vertex = (triangles[corner] = like < at ? triangles[corners[like]] : count++);
      const own = 4 * Math.floor(corner / 3);
      tints[vertex] = colours[point];
      for (let axis = 0; axis < 3; ++axis) {
        positions[3 * vertex + axis] = points[3 * point + axis];
        normals[3 * vertex + axis] += facing[own + axis] * facing[own + 3];
      }
    }
  }

  const edges: number[] = [];
  const next = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1);
  for (let corner = 0; corner < indices.length; ++corner) {
    const to = indices[next(corner)];
    let back = starts[to];
    while (back < starts[to + 1] && indices[next(corners[back])] !== indices[corner]) {
      ++back;
    }
    if (
      back === starts[to + 1] ||
      (corner < corners[back] && cosine(corner, corners[back]) < creaseCosine)
    ) {
      edges.push(triangles[corner], triangles[next(corner)]);
    }
  }
  return {
    positions: positions.slice(0, 3 * count),
    normals: normals.slice(0, 3 * count),
    colours: new Uint8Array(tints.slice(0, count).buffer),
    triangles,
    edges: Uint32Array.from(edges),
  };
}

export class Shape {
  readonly points: Float32Array;
  /** The triangles of each level, from fine to coarse. */
  readonly indices: Uint32Array[];
  readonly centre: number[] = [];
  readonly radius: number;
  private readonly colours: Uint32Array;
  private readonly levels: (Level | undefined)[] = [];

  constructor(
    readonly data: ShapeData,
    bytes: Uint8Array,
  ) {
    let at = data.at;
    const read = (): number => {
      let value = 0;
      for (let shift = 0, more = true; more; shift += 7) {
        more = bytes[at] > 127;
        value |= (bytes[at++] & 127) << shift;
      }
      return (value >>> 1) ^ -(value & 1);
    };

    this.points = new Float32Array(3 * data.points);
    let diagonal = 0;
    for (let axis = 0; axis < 3; ++axis) {
      let most = 0;
      for (let point = 0, cell = 0; point < data.points; ++point) {
        cell += read();
        most = Math.max(most, cell);
        this.points[3 * point + axis] = data.origin[axis] + cell * data.step;
      }
      this.centre.push(data.origin[axis] + (most * data.step) / 2);
      diagonal += (most * data.step) ** 2;
    }
    this.radius = Math.sqrt(diagonal) / 2;

    const palette = data.palette.map((colour) => {
      const [red, green, blue] = channelsOf(colour);
      return colour ? red | (green << 8) | (blue << 16) | (255 << 24) : 0;
    });
    this.colours = new Uint32Array(data.points).map(() => palette[palette.length > 1 ? read() : 0]);
    this.indices = data.levels.map((level) => {
      let highest = 0;
      return new Uint32Array(3 * level.triangles).map(() => {
        const index = highest - read();
        highest = Math.max(highest, index);
        return index;
      });
    });
  }

  level(at: number): Level {
    return (this.levels[at] ??= shaded(this.points, this.colours, this.indices[at]));
  }
}
