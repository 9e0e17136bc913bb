// Plays the motion studies.
import { ReviewData, StudyData } from "./data";
import { button, drawing, element, slider } from "./dom";
import { Panel } from "./panel";
import { Viewer } from "./viewer";

const playMilliseconds = 5000;

function plotOf({ curve, hits }: StudyData, cursor: SVGElement): SVGElement {
  const plot = drawing("svg", { class: "plot", viewBox: "0 0 1 1", preserveAspectRatio: "none" });
  plot.append(
    ...hits.map(([from, to]) => drawing("rect", { x: from, width: to - from + 0.003, height: 1 })),
    drawing("polyline", { points: curve.map(([x, y]) => `${x},${1 - y}`).join(" ") }),
    cursor,
  );
  return plot;
}

export function motionPanel(review: ReviewData, viewer: Viewer): Panel {
  let stop = (): void => undefined;
  const sectionOf = (study: StudyData, index: number): HTMLElement => {
    const { frames } = study;
    const reading = element("output", "", frames[0].reading);
    const cursor = drawing("path", { d: "M0 0V1" });
    const goTo = (share: number): void => {
      const time = frames[0].time + share * (frames[frames.length - 1].time - frames[0].time);
      if (viewer.stage !== viewer.product || viewer.sections.length > 0 || viewer.shot.pose) {
        viewer.show(review.home);
      }
      viewer.pose({ study: index, time });
      reading.textContent = frames.reduce((best, one) =>
        Math.abs(one.time - time) < Math.abs(best.time - time) ? one : best,
      ).reading;
      range.value = String(share);
      cursor.setAttribute("d", `M${share} 0V1`);
    };
    const range = slider(`Position in ${study.name}`, 0, (share) => {
      stop();
      goTo(share);
    });
    const play = button(
      "primary",
      () => {
        const wasPlaying = play.textContent === "Pause";
        stop();
        if (wasPlaying) {
          return;
        }
        const start = performance.now() - Number(range.value) * playMilliseconds;
        const advance = (): void => {
          goTo(((performance.now() - start) / playMilliseconds) % 1);
          request = requestAnimationFrame(advance);
        };
        let request = requestAnimationFrame(advance);
        play.textContent = "Pause";
        stop = () => {
          cancelAnimationFrame(request);
          play.textContent = "Play";
        };
      },
      "Play",
    );
    return element(
      "div",
      "page",
      element("h2", "", study.name),
      element("p", "", study.verdict),
      element("div", "player", play, range, reading),
      plotOf(study, cursor),
      element("small", "", "The least gap along the motion. Hits are red."),
      ...study.lines.map((line) => element("p", "faint", line)),
    );
  };
  return {
    name: "Motion",
    root: element("div", "", ...review.studies.map(sectionOf)),
    leave: () => {
      stop();
      viewer.pose(undefined);
    },
  };
}
