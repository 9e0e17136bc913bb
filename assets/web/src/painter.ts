// Draws a stage within a budget of triangles, by giving small parts coarser meshes or none.
import * as THREE from "three";
import { Batch, baseColourOf } from "./batch";
import { Turntable, vector } from "./camera";
import { Section } from "./data";
import { capMaterial, materialsFor, parityMaterial, planes } from "./materials";
import { Level, channelsOf } from "./shapes";
import { Stage } from "./stage";

export interface Picture {
  stage: Stage;
  sections: Section[];
  /** The selected instances, from the first up to the second. */
  selected: [number, number];
  /** The shares of the width between which it is drawn. */
  strip: [number, number];
}

const enum Pass {
  solid,
  seenThrough,
  ghost,
}

/** A part shows its edges once its radius is so many pixels. */
const leastRadiusWithEdges = 14;
/** Drawing an instance costs as much as so many triangles. */
const costOfAnInstance = 30;
const mostCaps = 150;
const overlapColour = [0.82, 0, 0.18, 0];

function setPlanes(sections: Section[]): void {
  planes.value.forEach((plane, at) => {
    const { point, normal } = sections[at] ?? { point: [0, 0, 0], normal: [0, 0, 0] };
    plane.set(normal[0], normal[1], normal[2], -vector(normal).dot(vector(point)));
  });
}

export class Painter {
  private readonly renderer: THREE.WebGLRenderer;
  private readonly camera = new THREE.Camera();
  private readonly scene = new THREE.Scene();
  private readonly materials = [materialsFor(false), materialsFor(true)];
  private readonly parity = parityMaterial();
  private readonly caps = [capMaterial(3), capMaterial(1)];
  private readonly cap = new THREE.Mesh(new THREE.PlaneBufferGeometry(2, 2));
  /** For each level: a batch for each pass without edges, one with, and one for single parts. */
  private readonly batches = new Map<Level, Batch[]>();

  /** Throws if the browser has no WebGL. */
  constructor(canvas: HTMLCanvasElement) {
    this.renderer = new THREE.WebGLRenderer({
      canvas,
      antialias: true,
      alpha: true,
      stencil: true,
    });
    this.renderer.autoClear = this.renderer.sortObjects = this.camera.matrixAutoUpdate = false;
    this.cap.frustumCulled = false;
  }

  /** Returns the number of triangles drawn. */
  draw(pictures: Picture[], table: Turntable, budget: number): number {
    const ratio = Math.min(window.devicePixelRatio, 2);
    const size = this.renderer.getSize(new THREE.Vector2());
    if (
      size.x !== table.width ||
      size.y !== table.height ||
      this.renderer.getPixelRatio() !== ratio
    ) {
      this.renderer.setDrawingBufferSize(table.width, table.height, ratio);
    }
    this.renderer.setScissorTest(false);
    this.renderer.clear();
    let triangles = 0;
    for (const picture of pictures) {
      const [from, to] = picture.strip.map((share) => Math.round(share * table.width));
      this.renderer.setScissor(from, 0, to - from, table.height);
      this.renderer.setScissorTest(true);
      triangles += this.drawOne(picture, table, budget / pictures.length);
    }
    return triangles;
  }

  /** Returns once the last picture is really drawn. */
  wait(): void {
    const gl = this.renderer.getContext();
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(4));
  }

  private render(objects: (THREE.Mesh | THREE.LineSegments)[], material: THREE.Material): void {
    objects.forEach((object) => (object.material = material));
    this.scene.children = objects;
    this.renderer.render(this.scene, this.camera);
  }

  private batchFor(level: Level, slot: number): Batch {
    const batches = this.batches.get(level) ?? [];
    this.batches.set(level, batches);
    return (batches[slot] ??= new Batch(level));
  }

  /** Aims the camera, and returns the parts in sight with the pixels of a millimetre at each. */
  private look(stage: Stage, table: Turntable): [number[], number[]] {
    const view = table.viewFromWorld().elements;
    const angle = table.pixelAngle();
    const wide = (angle * table.width) / 2,
      high = (angle * table.height) / 2;
    const parts = [],
      scales = [];
    let near = Infinity,
      far = 0;
    for (const part of stage.parts) {
      const x = stage.spheres[4 * part],
        y = stage.spheres[4 * part + 1];
      const z = stage.spheres[4 * part + 2],
        radius = stage.spheres[4 * part + 3];
      const depth = -(view[2] * x + view[6] * y + view[10] * z + view[14]);
      const right = Math.abs(view[0] * x + view[4] * y + view[8] * z + view[12]) - radius;
      const up = Math.abs(view[1] * x + view[5] * y + view[9] * z + view[13]) - radius;
      if (
        stage.isShown(part) &&
        depth + radius > 0 &&
        right < (depth + radius) * wide &&
        up < (depth + radius) * high
      ) {
        parts.push(part);
        scales.push(1 / (angle * Math.max(depth - radius, table.state.distance / 8)));
        near = Math.min(near, depth - radius);
        far = Math.max(far, depth + radius);
      }
    }
    far = Math.max(1.01 * far, table.state.distance);
    near = Math.max(Math.min(0.99 * near, far / 2), table.state.distance / 50);
    this.camera.projectionMatrix.makePerspective(
      -wide * near,
      wide * near,
      high * near,
      -high * near,
      near,
      far,
    );
    this.camera.matrix.copy(table.worldFromView());
    this.camera.updateMatrixWorld(true);
    return [parts, scales];
  }

  private drawOne(picture: Picture, table: Turntable, budget: number): number {
    const { stage, sections, selected } = picture;
    const [parts, scales] = this.look(stage, table);
    const isSelected = (part: number): boolean => part >= selected[0] && part < selected[1];
    const passOf = (part: number): Pass =>
      isSelected(part)
        ? Pass.solid
        : stage.looks[6 * part + 5]
          ? Pass.ghost
          : stage.looks[6 * part + 4] < 1
            ? Pass.seenThrough
            : Pass.solid;

    // A level may stray by `slack` pixels, and a part that is not much larger than that is left out.
    const levels = new Int8Array(parts.length);
    let cost = Infinity;
    for (let slack = 0.5; cost > budget && slack < 1e4; slack *= cost > 4 * budget ? 2 : 1.2) {
      cost = 0;
      for (let at = 0; at < parts.length; ++at) {
        const { radius, data } = stage.shapeOf(parts[at]);
        const isGhost = stage.looks[6 * parts[at] + 5] > 0;
        const own = parts.length > 1 && stage.looks[6 * parts[at] + 3] > 0 && !isGhost ? 4 : 1;
        let level = data.levels.length - 1;
        while (level > 0 && data.levels[level].error * scales[at] * own > slack) {
          --level;
        }
        levels[at] = radius * scales[at] * own < slack ? -1 : level;
        cost +=
          levels[at] < 0
            ? 0
            : (isGhost ? 2 : 1) * (data.levels[level].triangles + costOfAnInstance);
      }
    }

    const used = Array.from({ length: 6 }, (): Batch[] => []);
    parts.forEach((part, at) => {
      if (levels[at] >= 0) {
        const shape = stage.shapeOf(part);
        const hasEdges = levels[at] === 0 && shape.radius * scales[at] > leastRadiusWithEdges;
        const slot = passOf(part) + (hasEdges ? 3 : 0);
        const batch = this.batchFor(shape.level(levels[at]), slot);
        if (batch.count === 0) {
          used[slot].push(batch);
        }
        batch.add(stage, part, isSelected(part));
      }
    });
    used.flat().forEach((batch) => batch.finish());

    const materials = this.materials[Number(sections.length > 0)];
    const faces = (pass: Pass): THREE.Mesh[] =>
      [...used[pass], ...used[pass + 3]].map((batch) => batch.faces);
    const edges = (pass: Pass): void =>
      this.render(
        used[pass + 3].map((batch) => batch.edges),
        materials.edges,
      );
    setPlanes(sections);
    this.render(faces(Pass.solid), materials.solid);
    edges(Pass.solid);
    for (const section of sections) {
      this.drawCaps(
        picture,
        section,
        parts.filter((part, at) => levels[at] >= 0 && passOf(part) === Pass.solid),
      );
    }
    setPlanes(sections);
    this.render(faces(Pass.seenThrough), materials.seenThrough);
    edges(Pass.seenThrough);

    // Only the front of all ghosts together shows, so that many do not add up to fog.
    this.render(faces(Pass.ghost), materials.depthOnly);
    this.render(faces(Pass.ghost), materials.seenThrough);
    edges(Pass.ghost);
    used.flat().forEach((batch) => (batch.count = 0));
    return cost;
  }

  // The stencil's lowest bit says that this part is cut open here, and the next that another was.
  private drawCaps({ stage, sections }: Picture, section: Section, parts: number[]): void {
    const normal = vector(section.normal);
    const heightOf = (part: number): number =>
      vector(stage.spheres, 4 * part)
        .sub(vector(section.point))
        .dot(normal);
    const radiusOf = (part: number): number => stage.spheres[4 * part + 3];
    const cut = parts
      .filter((part) => stage.shapeOf(part).data.solid && Math.abs(heightOf(part)) < radiusOf(part))
      .sort((one, other) => radiusOf(other) - radiusOf(one))
      .slice(0, mostCaps);

    // A mesh is too rough to show the overlaps of all parts, so only those of a finding are red.
    const showsOverlap = cut.length === 2 && cut.every((part) => stage.looks[6 * part + 3] > 0);
    this.renderer.state.buffers.stencil.setMask(0xff);
    this.renderer.clearStencil();
    cut.forEach((part, at) => {
      const shape = stage.shapeOf(part);
      const single = this.batchFor(shape.level(0), 6);
      single.add(stage, part, false);
      single.finish();
      setPlanes([section]);
      this.render([single.faces], this.parity);
      single.count = 0;

      const own = shape.data.palette[0];
      const base = own ? channelsOf(own).map((one) => one / 255) : baseColourOf(stage, part);
      const share = stage.looks[6 * part + 3];
      const colour = base.map((one, which) => one + (stage.looks[6 * part + which] - one) * share);
      colour.push(at % 2 === 0 ? 1 : -1);
      this.cap.position.copy(
        vector(stage.spheres, 4 * part).addScaledVector(normal, -heightOf(part)),
      );
      this.cap.quaternion.setFromUnitVectors(new THREE.Vector3(0, 0, 1), normal);
      this.cap.scale.setScalar(radiusOf(part));
      setPlanes(sections.filter((other) => other !== section));
      this.caps.forEach((material, which) => {
        const isOverlap = which === 0 && showsOverlap;
        (material.uniforms.colour.value as THREE.Vector4).fromArray(
          isOverlap ? overlapColour : colour,
        );
        material.depthFunc = isOverlap ? THREE.AlwaysDepth : THREE.LessEqualDepth;
        this.render([this.cap], material);
      });
    });
  }
}
