// A problem's comments, and the form in which the reader answers.
import { Answers, Reply } from "./answers";
import { Comment } from "./data";
import { button, element, segments } from "./dom";

const statuses = [undefined, "active", "reviewed", "approved"];
const statusWords: Record<string, string | undefined> = { active: "needs work" };

export type Answer = Pick<Reply, "author" | "text" | "status" | "owner">;

export function badge(state: string): HTMLElement {
  return element("span", `badge ${state.replace(/\W/g, " ")}`, state);
}

/** `own` is set for a reply that the sender does not have yet. */
export function commentOf(comment: Comment, answers: Answers, own?: Reply): HTMLElement {
  const { author, time, text, status, owner, remark } = comment;
  const when = new Date(time).toLocaleString(undefined, {
    dateStyle: "medium",
    timeStyle: "short",
  });
  return element(
    "article",
    own ? "comment own" : "comment",
    element(
      "header",
      "",
      element("b", "", author),
      element("small", "", when),
      own && !answers.isSaved(own.id) && button("link", () => answers.remove(own), "Delete"),
    ),
    text && element("p", "", text),
    (status || owner) &&
      element(
        "p",
        "",
        status && badge(statusWords[status] ?? status),
        owner && element("span", "badge", `for ${owner}`),
      ),
    remark && element("p", "warning", remark),
  );
}

function field(
  name: string,
  input: HTMLInputElement | HTMLTextAreaElement,
  most: number,
): HTMLElement {
  input.name = name.toLowerCase().replace(" ", "-");
  input.maxLength = most;
  return element("label", "", element("span", "", name), input);
}

/** Whether a form has a comment, a verdict or an owner. */
export function isBegun(form: HTMLFormElement): boolean {
  const fields = form.querySelectorAll<HTMLInputElement>("[name=comment], [name=owner]");
  return (
    [...fields].some(({ value }) => value.trim() !== "") ||
    form.querySelector(".segments > :not(:first-child)[aria-pressed=true]") !== null
  );
}

/** With `titled`, the form is that of a new problem. */
export function answerForm(
  author: string,
  titled: boolean,
  submit: (answer: Answer, title: string) => void,
): HTMLFormElement {
  const [title, name, owner] = [element("input"), element("input"), element("input")];
  const text = element("textarea");
  const complaint = element("p", "warning");
  let status: string | undefined;
  name.value = author;
  name.autocomplete = "name";
  const form = element(
    "form",
    "answer",
    titled && field("Title", title, 200),
    field("Comment", text, 5000),
    !titled &&
      segments(
        ["No verdict", "Needs work", "Reviewed", "Approved"],
        0,
        (at) => (status = statuses[at]),
      ),
    element("div", "pair", field("Your name", name, 100), field("Owner", owner, 100)),
    complaint,
    element("button", "primary", titled ? "Add the problem" : "Add the answer"),
  );
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const answer = {
      author: name.value.trim(),
      text: text.value.trim(),
      status,
      owner: owner.value.trim() || undefined,
    };
    complaint.textContent =
      titled && !title.value.trim()
        ? "Give the problem a title."
        : !titled && !answer.text && !status && !answer.owner
          ? "Give a comment, a verdict or an owner."
          : !answer.author
            ? "Give your name, so that the sender knows who has answered."
            : "";
    if (!complaint.textContent) {
      submit(answer, title.value.trim());
    }
  });
  return form;
}
