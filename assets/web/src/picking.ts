// What a ray meets first. Ghosts count only where nothing else is.
import { Ray, Sphere, Vector3 } from "three";
import { pointOf, vector } from "./camera";
import { Point, Section } from "./data";
import { Stage } from "./stage";

export interface Hit {
  instance: number;
  point: Point;
  /** The nearest corner of the triangle that was hit. */
  corner: Point;
}

export function pick(stage: Stage, sections: Section[], ray: Ray): Hit | undefined {
  const sphere = new Sphere();
  const spot = new Vector3();
  const corners = [new Vector3(), new Vector3(), new Vector3()];
  const met = stage.parts.filter((part) => {
    sphere.center.set(
      stage.spheres[4 * part],
      stage.spheres[4 * part + 1],
      stage.spheres[4 * part + 2],
    );
    sphere.radius = stage.spheres[4 * part + 3];
    return stage.isShown(part) && ray.intersectsSphere(sphere);
  });
  const nearestOf = (part: number): number =>
    vector(stage.spheres, 4 * part).distanceTo(ray.origin) - stage.spheres[4 * part + 3];
  const isCutAway = (point: Point): boolean =>
    sections.some((one) => vector(point).sub(vector(one.point)).dot(vector(one.normal)) > 0);
  met.sort((one, other) => nearestOf(one) - nearestOf(other));

  const firstAmong = (parts: number[]): Hit | undefined => {
    let best: Hit | undefined;
    let least = Infinity;
    for (const instance of parts) {
      if (nearestOf(instance) > least) {
        break;
      }
      const own = new Ray(
        vector(stage.toPart(instance, pointOf(ray.origin))),
        vector(stage.toPart(instance, pointOf(ray.direction), 0)),
      );
      const {
        points,
        indices: [indices],
      } = stage.shapeOf(instance);
      for (let at = 0; at < indices.length; at += 3) {
        for (let corner = 0; corner < 3; ++corner) {
          const from = 3 * indices[at + corner];
          corners[corner].set(points[from], points[from + 1], points[from + 2]);
        }
        if (
          own.intersectTriangle(corners[0], corners[1], corners[2], false, spot) &&
          spot.distanceTo(own.origin) < least &&
          !isCutAway(stage.toWorld(instance, pointOf(spot)))
        ) {
          least = spot.distanceTo(own.origin);
          const [corner] = [...corners].sort((a, b) => a.distanceTo(spot) - b.distanceTo(spot));
          best = {
            instance,
            point: stage.toWorld(instance, pointOf(spot)),
            corner: stage.toWorld(instance, pointOf(corner)),
          };
        }
      }
    }
    return best;
  };
  const isGhost = (part: number): boolean => stage.looks[6 * part + 5] > 0;
  return firstAmong(met.filter((part) => !isGhost(part))) ?? firstAmong(met.filter(isGhost));
}
