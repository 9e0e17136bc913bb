// What the mouse and the fingers do in the 3D view.
import { Vector3 } from "three";
import { vector } from "./camera";
import { Viewer } from "./viewer";

/** A pointer that has gone no further than this has clicked. */
const clickReach = 5;
const zoomPerWheelPixel = 1.0016;

export function navigate(
  viewer: Viewer,
  canvas: HTMLElement,
  click: (x: number, y: number) => void,
): void {
  const pointers = new Map<number, [number, number]>();
  let pivot = new Vector3();
  let travel = 0;
  const pointAt = (x: number, y: number): Vector3 => {
    const hit = viewer.hitAt(x, y);
    const { table } = viewer;
    return hit
      ? vector(hit.point)
      : table.rayThrough(x, y).multiplyScalar(table.state.distance).add(table.eye());
  };
  const spread = (): number => {
    const [one, other] = [...pointers.values()];
    return Math.max(Math.hypot(one[0] - other[0], one[1] - other[1]), 1);
  };

  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, [event.clientX, event.clientY]);
    if (pointers.size === 1) {
      pivot = vector(
        viewer.hitAt(event.offsetX, event.offsetY)?.point ?? viewer.table.state.target,
      );
    }
    travel = pointers.size === 1 ? 0 : Infinity;
  });
  canvas.addEventListener("pointermove", (event) => {
    const last = pointers.get(event.pointerId);
    if (!last) {
      return;
    }
    const right = event.clientX - last[0],
      down = event.clientY - last[1];
    const before = pointers.size > 1 ? spread() : 0;
    pointers.set(event.pointerId, [event.clientX, event.clientY]);
    travel += Math.hypot(right, down);
    if (pointers.size > 1) {
      viewer.grab().pan(right / pointers.size, down / pointers.size, pivot);
      viewer.grab().zoom(spread() / before, pivot);
    } else if (travel > clickReach) {
      const pans = event.shiftKey || event.buttons > 1;
      viewer.grab()[pans ? "pan" : "orbit"](right, down, pivot);
    }
  });
  canvas.addEventListener("pointerup", (event) => {
    if (pointers.delete(event.pointerId) && travel <= clickReach && event.button === 0) {
      click(event.offsetX, event.offsetY);
    }
  });
  canvas.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  canvas.addEventListener("dblclick", () => viewer.fit(viewer.selected));
  canvas.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
      viewer.grab().zoom(zoomPerWheelPixel ** -pixels, pointAt(event.offsetX, event.offsetY));
    },
    { passive: false },
  );
}

/** Shift and an arrow orbit, and + and - zoom. Returns whether the key was one of those. */
export function navigateByKey(viewer: Viewer, event: KeyboardEvent): boolean {
  const ways: Record<string, [number, number] | undefined> = {
    ArrowLeft: [-25, 0],
    ArrowRight: [25, 0],
    ArrowUp: [0, -25],
    ArrowDown: [0, 25],
  };
  const zooms: Record<string, number | undefined> = { "+": 1.25, "=": 1.25, "-": 0.8 };
  const way = event.shiftKey ? ways[event.key] : undefined;
  const zoom = zooms[event.key];
  const target = vector(viewer.table.state.target);
  if (way) {
    viewer.grab().orbit(...way, target);
  } else if (zoom) {
    viewer.grab().zoom(zoom, target);
  }
  return way !== undefined || zoom !== undefined;
}
