// A turntable, the same as the window's. Pixels count from the top left.
import { Matrix4, Vector3 } from "three";
import { CameraData, Point } from "./data";

/** The tangent of half the field of view, along the shorter side. */
export const halfView = 0.22;

/** Shots are framed for a picture that is so much wider than high. */
const framedAspect = 1.3;
const degreesPerPixel = 0.4;

export function vector(point: ArrayLike<number>, at = 0): Vector3 {
  return new Vector3(point[at], point[at + 1], point[at + 2]);
}

export function pointOf({ x, y, z }: Vector3): Point {
  return [x, y, z];
}

export class Turntable {
  width = 1;
  height = 1;

  constructor(public state: CameraData) {}

  /** The view's X is right, its Y is up, and the eye looks down its -Z. */
  worldFromView(): Matrix4 {
    const { target, distance, heading, elevation, yUp } = this.state;
    const radians = Math.PI / 180;
    return new Matrix4()
      .makeTranslation(...target)
      .multiply(new Matrix4().makeRotationX(yUp ? -Math.PI / 2 : 0))
      .multiply(new Matrix4().makeRotationZ((heading + 90) * radians))
      .multiply(new Matrix4().makeRotationX((90 - elevation) * radians))
      .multiply(new Matrix4().makeTranslation(0, 0, distance));
  }

  viewFromWorld(): Matrix4 {
    return new Matrix4().getInverse(this.worldFromView());
  }

  eye(): Vector3 {
    return new Vector3().setFromMatrixPosition(this.worldFromView());
  }

  /** The size of a pixel at a depth of 1. */
  pixelAngle(): number {
    return (2 * halfView) / Math.min(this.height, this.width / framedAspect);
  }

  rayThrough(x: number, y: number): Vector3 {
    const angle = this.pixelAngle();
    return new Vector3(
      (x - this.width / 2) * angle,
      (this.height / 2 - y) * angle,
      -1,
    ).transformDirection(this.worldFromView());
  }

  depthOf(point: Vector3): number {
    return -point.clone().applyMatrix4(this.viewFromWorld()).z;
  }

  pixelOf(point: Point): [number, number] | undefined {
    const seen = vector(point).applyMatrix4(this.viewFromWorld());
    const size = -seen.z * this.pixelAngle();
    return size > 0 ? [this.width / 2 + seen.x / size, this.height / 2 - seen.y / size] : undefined;
  }

  /** The pivot stays at its pixel. */
  orbit(right: number, down: number, pivot: Vector3): void {
    const seen = pivot.clone().applyMatrix4(this.viewFromWorld());
    const elevation = Math.max(-90, Math.min(90, this.state.elevation + degreesPerPixel * down));
    this.state = {
      ...this.state,
      heading: this.state.heading - degreesPerPixel * right,
      elevation,
    };
    this.shift(pivot.clone().sub(seen.applyMatrix4(this.worldFromView())));
  }

  pan(right: number, down: number, held: Vector3): void {
    const size = Math.max(this.depthOf(held), 1e-3) * this.pixelAngle();
    this.shift(
      new Vector3(-right, down, 0)
        .multiplyScalar(size)
        .applyMatrix4(new Matrix4().extractRotation(this.worldFromView())),
    );
  }

  /** The anchor stays at its pixel. */
  zoom(factor: number, anchor: Vector3): void {
    const distance = Math.max(this.state.distance / factor, 1e-2);
    const target = vector(this.state.target)
      .sub(anchor)
      .multiplyScalar(distance / this.state.distance)
      .add(anchor);
    this.state = { ...this.state, target: pointOf(target), distance };
  }

  fitted([low, high]: [Point, Point]): CameraData {
    const radius = Math.max(vector(low).distanceTo(vector(high)) / 2, 1e-2);
    const target = pointOf(vector(low).lerp(vector(high), 0.5));
    return { ...this.state, target, distance: radius / halfView };
  }

  private shift(by: Vector3): void {
    this.state = { ...this.state, target: pointOf(by.add(vector(this.state.target))) };
  }
}

export function between(from: CameraData, to: CameraData, share: number): CameraData {
  const turn = ((((to.heading - from.heading) % 360) + 540) % 360) - 180;
  const distance = from.distance * (to.distance / from.distance) ** share;

  // The target comes in step with the zoom, so that a small goal does not leave the picture.
  const isZooming = Math.abs(to.distance - from.distance) > 1e-3 * to.distance;
  const way = isZooming ? (distance - from.distance) / (to.distance - from.distance) : share;
  return {
    target: pointOf(vector(from.target).lerp(vector(to.target), way)),
    distance,
    heading: from.heading + turn * share,
    elevation: from.elevation + (to.elevation - from.elevation) * share,
    yUp: to.yUp,
  };
}
