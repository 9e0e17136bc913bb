// What `maquette publish` puts into the page. app/report/web writes it.

export type Point = [number, number, number];

/** A mesh that is packed as modeler/geometry/mesh/packed_mesh.hpp describes. */
export interface ShapeData {
  at: number;
  points: number;
  origin: Point;
  step: number;
  palette: string[];
  levels: { triangles: number; error: number }[];
  solid: boolean;
}

export interface NodeData {
  shape: number;
  colour: string;
  centre: Point;
  /** Five numbers for each child: its node, its turn's place in `turns`, and its origin. */
  children: number[];
  // Only the product's own scene has these.
  name?: string;
  step?: string;
  ordinals?: number[];
  facts?: [string, string][];
}

/** Each node follows its children, and the last only holds the root. */
export interface SceneData {
  nodes: NodeData[];
  turns: number[][];
}

export interface CameraData {
  target: Point;
  distance: number;
  heading: number;
  elevation: number;
  yUp: boolean;
}

/** It cuts away all on the side to which its normal points. */
export interface Section {
  point: Point;
  normal: Point;
}

/** The first instance, a tint and its share, the opacity, and whether it is a ghost. */
export type StyleRun = [number, string, number, number, boolean];

export interface Marks {
  markers: { point: Point; colour: string }[];
  strokes: { from: Point; to: Point; colour: string; form: string }[];
  labels: { point: Point; text: string; colour: string }[];
}

/** All that decides a picture. */
export interface Shot extends Marks {
  scene: number;
  camera: CameraData;
  sections: Section[];
  styles: StyleRun[];
  explosion?: { amount: number; levels: number };
  pose?: { study: number; time: number };
}

export interface Comment {
  id: string;
  author: string;
  time: string;
  text: string;
  status?: string;
  owner?: string;
  remark?: string;
}

export interface FindingData {
  id: string;
  heading: string;
  parts: [string, string];
  whole?: Shot;
  cut?: Shot;
}

export interface ProblemData {
  id: string;
  label: string;
  title: string;
  why: string;
  extent: string;
  state: string;
  owner: string;
  note: string;
  disputed: boolean;
  key: string;
  findings: FindingData[];
  moreFindings: number;
  thread: Comment[];
  shot?: Shot;
  picture?: [number, number];
}

export interface StudyData {
  name: string;
  verdict: string;
  lines: string[];
  /** The instances of each link that moves. */
  links: number[][];
  /** A frame has twelve numbers for each link. */
  frames: { time: number; reading: string; motions: number[] }[];
  curve: [number, number][];
  hits: [number, number][];
}

export interface ChangeData {
  kind: string;
  colour: string;
  title: string;
  text: string;
  /** The old revision, the new one, and both laid over each other. */
  shots: [Shot, Shot, Shot];
}

export interface ReviewData {
  product: string;
  anchor: string[];
  name: string;
  remarks: string[];
  unit: { name: string; millimetres: number };
  /** Coordinates count from this point of the world, so that single precision holds them. */
  origin: Point;
  shapes: ShapeData[];
  scenes: SceneData[];
  home: Shot;
  problems: ProblemData[];
  views: { name: string; notes: string[]; shot: Shot }[];
  studies: StudyData[];
  comparison?: { names: [string, string]; changes: ChangeData[] };
}

export interface Payload {
  review: ReviewData;
  bytes: Uint8Array;
}

/** The payload is a length of four bytes, so much JSON, and the meshes and pictures; all deflated. */
export async function readPayload(base64: string): Promise<Payload> {
  const text = atob(base64);
  const packed = new Uint8Array(text.length);
  for (let at = 0; at < text.length; ++at) {
    packed[at] = text.charCodeAt(at);
  }
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const all = await new Response(stream).arrayBuffer();
  const length = new DataView(all).getUint32(0, true);
  const json = new TextDecoder().decode(new Uint8Array(all, 4, length));
  return { review: JSON.parse(json) as ReviewData, bytes: new Uint8Array(all, 4 + length) };
}
