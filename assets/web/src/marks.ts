// Draws markers, arrows, clouds and labels over the picture.
import { Turntable } from "./camera";
import { Marks } from "./data";
import { drawing, element, fill } from "./dom";

type Pixel = [number, number];

function arrowhead([x, y]: Pixel, [fromX, fromY]: Pixel): string {
  const angle = Math.atan2(fromY - y, fromX - x);
  const wing = (turn: number): string =>
    `${x + 11 * Math.cos(angle + turn)} ${y + 11 * Math.sin(angle + turn)}`;
  return `M${wing(0.4)}L${x} ${y}L${wing(-0.4)}`;
}

function cloud([x, y]: Pixel, radius: number): string {
  const scallops = 14;
  const size = ((radius * Math.PI) / scallops) * 1.15;
  const corner = (at: number): string => {
    const angle = (2 * Math.PI * at) / scallops;
    return `${x + radius * Math.cos(angle)} ${y + radius * Math.sin(angle)}`;
  };
  return (
    `M${corner(0)}` +
    Array.from({ length: scallops }, (_, at) => `A${size} ${size} 0 0 1 ${corner(at + 1)}`).join("")
  );
}

export function drawMarks(holder: HTMLElement, all: Marks[], table: Turntable): void {
  const lines = drawing("svg", { width: table.width, height: table.height });
  const trace = (d: string, stroke: string): void =>
    lines.append(drawing("path", { d, class: "halo" }), drawing("path", { d, stroke }));
  for (const { from, to, colour, form } of all.flatMap((marks) => marks.strokes)) {
    const [start, end] = [table.pixelOf(from), table.pixelOf(to)];
    if (start && end) {
      trace(
        form === "cloud"
          ? cloud(start, Math.hypot(end[0] - start[0], end[1] - start[1]))
          : `M${start.join(" ")}L${end.join(" ")}` +
              (form === "line" ? "" : arrowhead(start, end)) +
              (form === "dimension" ? arrowhead(end, start) : ""),
        colour,
      );
    }
  }
  for (const { point, colour } of all.flatMap((marks) => marks.markers)) {
    const pixel = table.pixelOf(point);
    if (pixel) {
      trace(`M${pixel[0] - 8} ${pixel[1]}a8 8 0 1 0 16 0a8 8 0 1 0 -16 0m7 0h2`, colour);
    }
  }

  const taken: Pixel[] = [];
  const labels = all
    .flatMap((marks) => marks.labels)
    .map(({ point, text, colour }) => {
      const pixel = table.pixelOf(point);
      if (
        !pixel ||
        pixel[0] < 0 ||
        pixel[0] > table.width ||
        pixel[1] < 0 ||
        pixel[1] > table.height
      ) {
        return undefined;
      }
      let top = Math.max(pixel[1] - 42, 4);
      while (taken.some(([x, y]) => Math.abs(x - pixel[0]) < 200 && Math.abs(y - top) < 26)) {
        top += 26;
      }
      taken.push([pixel[0], top]);
      const way = pixel[0] > table.width * 0.6 ? -1 : 1;
      trace(`M${pixel.join(" ")}L${pixel[0] + 14 * way} ${top + 12}`, colour);
      const label = element("span", "label", text);
      label.style.background = colour;
      label.style.top = `${top}px`;
      label.style[way > 0 ? "left" : "right"] =
        `${(way > 0 ? pixel[0] : table.width - pixel[0]) + 14}px`;
      return label;
    });
  fill(holder, lines, ...labels);
}
