// The reader's answers: kept in the browser, and saved as the file that `maquette replies` reads.
import { Comment, Point, ReviewData } from "./data";
import { element } from "./dom";

/** A new problem's place: the steps of its part's path, and the point in that part and the world. */
export interface Pin {
  anchor: string[];
  steps: string[];
  at: Point;
  world: Point;
}

export interface Reply extends Comment {
  problem: string;
  title: string;
  findings: string[];
  /** The problem's state as the page has it. */
  key: string;
  pin?: Pin;
}

interface Kept {
  author: string;
  replies: Reply[];
  saved: string[];
}

/** Sixteen random hexadecimal digits. */
export function newId(): string {
  const bytes = [...crypto.getRandomValues(new Uint8Array(8))];
  return bytes.map((byte) => byte.toString(16).padStart(2, "0")).join("");
}

export class Answers {
  /** False if the browser keeps nothing for this page. */
  isKept = true;
  onChange = (): void => undefined;
  private kept: Kept = { author: "", replies: [], saved: [] };
  private readonly storeKey: string;

  constructor(private readonly review: ReviewData) {
    this.storeKey = `maquette ${review.product} ${review.anchor.join(" ")}`;
    this.load();
    window.addEventListener("storage", () => {
      this.load();
      this.onChange();
    });
  }

  get author(): string {
    return this.kept.author;
  }

  /** Those that the sender had not taken in when the page was made. */
  get replies(): Reply[] {
    const taken = new Set(this.review.problems.flatMap((one) => one.thread.map(({ id }) => id)));
    return this.kept.replies.filter(({ id }) => !taken.has(id));
  }

  get unsaved(): number {
    return this.replies.filter(({ id }) => !this.isSaved(id)).length;
  }

  isSaved(id: string): boolean {
    return this.kept.saved.includes(id);
  }

  add(reply: Omit<Reply, "id" | "time">): void {
    const time = new Date().toISOString().replace(/\.\d*Z$/, "Z");
    this.kept.replies.push({ ...reply, id: newId(), time });
    this.kept.author = reply.author;
    this.store();
  }

  /** The answers to a new problem go with it. */
  remove({ id, pin, problem }: Reply): void {
    this.kept.replies = this.kept.replies.filter((one) =>
      pin ? one.problem !== problem : one.id !== id,
    );
    this.store();
  }

  save(): void {
    const { product, name } = this.review;
    const file = { format: "maquette-replies", version: 1, product, name, replies: this.replies };
    const link = element("a");
    link.href = URL.createObjectURL(
      new Blob([JSON.stringify(file, undefined, 1)], { type: "application/json" }),
    );
    link.download = `${name} replies by ${this.author}.json`;
    link.click();
    this.kept.saved = this.kept.replies.map(({ id }) => id);
    this.store();
  }

  private load(): void {
    try {
      const kept = JSON.parse(localStorage.getItem(this.storeKey) ?? "{}") as Partial<Kept>;
      this.kept = { author: "", replies: [], saved: [], ...kept };
    } catch {
      this.isKept = false;
    }
  }

  private store(): void {
    try {
      localStorage.setItem(this.storeKey, JSON.stringify(this.kept));
    } catch {
      this.isKept = false;
    }
    this.onChange();
  }
}
