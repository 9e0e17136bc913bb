// The review in a browser: ties the view, the tabs, the keys and the answers together.
import { Answers } from "./answers";
import { Payload, readPayload } from "./data";
import { button, byId, element, fill } from "./dom";
import { motionPanel } from "./motion";
import { navigate, navigateByKey } from "./navigation";
import { Panel } from "./panel";
import { Parts } from "./parts";
import { Problems } from "./problems";
import { Tools } from "./tools";
import { Viewer } from "./viewer";
import { changesPanel, viewsPanel } from "./views";

const posterMilliseconds = 30;

class Tabs {
  front: Panel;
  private readonly buttons: HTMLButtonElement[];

  constructor(private readonly panels: Panel[]) {
    this.buttons = panels.map((panel) => button("", () => this.show(panel), panel.name));
    fill(byId("tabs"), ...this.buttons);
    this.show((this.front = panels[0]));
  }

  show(panel: Panel): void {
    if (panel !== this.front) {
      this.front.leave?.();
    }
    this.front = panel;
    this.buttons.forEach((one, at) => (one.ariaPressed = String(this.panels[at] === panel)));
    fill(byId("panel"), panel.root);
    panel.enter?.();
  }
}

function offerToSave(answers: Answers, problems: Problems, showProblems: () => void): void {
  const save = byId("save") as HTMLButtonElement;
  const show = (): void => {
    save.disabled = answers.replies.length === 0;
    fill(save, "Save replies", answers.unsaved > 0 && element("b", "", String(answers.unsaved)));
    fill(
      byId("notice"),
      !answers.isKept
        ? "This browser keeps no answers for a file. Save your replies before you close the page."
        : !save.disabled &&
            answers.unsaved === 0 &&
            "Your replies are among your downloads. Mail that file back to the sender.",
    );
  };
  answers.onChange = () => {
    show();
    problems.refresh();
  };
  show();
  save.addEventListener("click", () => {
    if (problems.showDraft()) {
      showProblems();
      fill(
        byId("notice"),
        "This answer has not been added yet. Add it or clear it, and then save.",
      );
    } else {
      answers.save();
    }
  });
  window.addEventListener("beforeunload", (event) => {
    if ((!answers.isKept && answers.unsaved > 0) || problems.showDraft()) {
      event.preventDefault();
    }
  });
}

function start(payload: Payload): void {
  const { review } = payload;
  const viewer = new Viewer(payload, byId("view"));
  const answers = new Answers(review);
  const tools = viewer.isLive ? new Tools(viewer, review) : undefined;
  const problems = new Problems(payload, viewer, answers);
  const parts = new Parts(viewer);
  const tabs = new Tabs([
    problems,
    parts,
    ...(review.views.length > 0 ? [viewsPanel(review, viewer)] : []),
    ...(review.comparison ? [changesPanel(review.comparison, viewer)] : []),
    ...(review.studies.length > 0 ? [motionPanel(review, viewer)] : []),
  ]);
  offerToSave(answers, problems, () => tabs.show(problems));

  if (tools) {
    navigate(viewer, byId("canvas"), (x, y) => tools.click(x, y));
    tools.onSelect = (instance) => {
      parts.reveal();
      const name = viewer.stage.scene.nodes[viewer.stage.node[instance ?? -1]]?.name;
      fill(
        byId("chosen"),
        name &&
          button(
            "",
            () => {
              tabs.show(parts);
              parts.reveal();
            },
            name,
          ),
      );
    };
    tools.onPin = (hit) => {
      tabs.show(problems);
      problems.raiseAt(hit);
    };
  } else {
    fill(byId("hint"), "This browser cannot draw in 3D, so each problem has a picture instead.");
  }

  window.addEventListener("keydown", (event) => {
    const isTyping =
      event.target instanceof HTMLInputElement || event.target instanceof HTMLTextAreaElement;
    if (isTyping || event.ctrlKey || event.metaKey || event.altKey) {
      return;
    }
    if (navigateByKey(viewer, event) || tools?.press(event.key)) {
      event.preventDefault();
    } else if ((event.key === "ArrowDown" || event.key === "ArrowUp") && tabs.front.step) {
      event.preventDefault();
      tabs.front.step(event.key === "ArrowDown" ? 1 : -1);
    } else if (event.key === "Escape") {
      tabs.front.back?.();
    }
  });
  const follow = (id: string): void => {
    if (problems.openById(id)) {
      tabs.show(problems);
    } else if (id) {
      fill(byId("notice"), `This review has no problem ${id}.`);
    }
  };
  window.addEventListener("hashchange", () => follow(location.hash.slice(1)));
  follow(firstAddress);
}

/** Starting WebGL holds the page up, so the still picture is let onto the screen first. */
async function showPoster(): Promise<void> {
  await byId("view")
    .querySelector("img")
    ?.decode()
    .catch(() => undefined);
  if (!document.hidden) {
    await new Promise((done) => requestAnimationFrame(() => setTimeout(done, posterMilliseconds)));
  }
}

const firstAddress = location.hash.slice(1);

showPoster()
  .then(() => readPayload(byId("payload").textContent ?? ""))
  .then(start)
  .catch((failure: unknown) => {
    fill(
      byId("notice"),
      "DecompressionStream" in window
        ? `The review cannot be read. Was the file cut short in the mail? (${String(failure)})`
        : "This browser is too old for the review. It needs one from 2023 or later.",
    );
  });
