// The instances of one level of one shape that are drawn in one call.
import * as THREE from "three";
import { Level, channelsOf } from "./shapes";
import { Stage } from "./stage";

const stride = 20;
const selectedTint = [0.75, 0.96, 0.23, 0.8];

const shared = new WeakMap<Level, Record<string, THREE.BufferAttribute>>();
const baseColours = new Map<string, number[]>();

function attributesOf(level: Level): Record<string, THREE.BufferAttribute> {
  const attributes = shared.get(level) ?? {
    position: new THREE.BufferAttribute(level.positions, 3),
    normal: new THREE.BufferAttribute(level.normals, 3),
    own: new THREE.BufferAttribute(level.colours, 4, true),
    triangles: new THREE.BufferAttribute(level.triangles, 1),
    edges: new THREE.BufferAttribute(level.edges, 1),
  };
  shared.set(level, attributes);
  return attributes;
}

/** The colour that a part has where its faces have none. */
export function baseColourOf(stage: Stage, instance: number): number[] {
  const { colour } = stage.scene.nodes[stage.node[instance]];
  const channels = baseColours.get(colour) ?? channelsOf(colour).map((one) => one / 255);
  baseColours.set(colour, channels);
  return channels;
}

export class Batch {
  readonly faces = new THREE.Mesh();
  readonly edges = new THREE.LineSegments();
  count = 0;
  private values = new Float32Array(0);
  private buffer?: THREE.InstancedInterleavedBuffer;

  constructor(private readonly level: Level) {
    for (const object of [this.faces, this.edges]) {
      object.frustumCulled = object.matrixAutoUpdate = false;
    }
  }

  add(stage: Stage, instance: number, isSelected: boolean): void {
    const at = stride * this.count++;
    if (at === this.values.length) {
      const more = new Float32Array(Math.max(2 * at, stride));
      more.set(this.values);
      this.values = more;
    }
    const { values } = this;
    const base = baseColourOf(stage, instance);
    for (let one = 0; one < 12; ++one) {
      values[at + one] = stage.rows[12 * instance + one];
    }
    for (let one = 0; one < 4; ++one) {
      values[at + 12 + one] = isSelected ? selectedTint[one] : stage.looks[6 * instance + one];
      values[at + 16 + one] = one < 3 ? base[one] : isSelected ? 1 : stage.looks[6 * instance + 4];
    }
  }

  /** Call it after the last `add`. */
  finish(): void {
    if (this.buffer?.array !== this.values) {
      this.buffer = new THREE.InstancedInterleavedBuffer(this.values, stride);
      this.faces.geometry.dispose();
      this.edges.geometry.dispose();
      this.faces.geometry = this.geometryFor("triangles", this.buffer);
      this.edges.geometry = this.geometryFor("edges", this.buffer);
    }
    this.buffer.needsUpdate = true;
    for (const { geometry } of [this.faces, this.edges]) {
      (geometry as THREE.InstancedBufferGeometry).maxInstancedCount = this.count;
    }
  }

  private geometryFor(index: string, buffer: THREE.InterleavedBuffer): THREE.BufferGeometry {
    const attributes = attributesOf(this.level);
    const geometry = new THREE.InstancedBufferGeometry();
    geometry.setIndex(attributes[index]);
    for (const name of ["position", "normal", "own"]) {
      geometry.setAttribute(name, attributes[name]);
    }
    ["row0", "row1", "row2", "tint", "base"].forEach((name, at) =>
      geometry.setAttribute(name, new THREE.InterleavedBufferAttribute(buffer, 4, 4 * at)),
    );
    return geometry;
  }
}
