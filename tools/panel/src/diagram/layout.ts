import ELK, { type ElkExtendedEdge, type ElkNode, type ElkPoint } from "elkjs/lib/elk-api";
import type { Diagram, Wire } from "../api/types";
import { isBlock, type Port, type Shape, shapesOf } from "./shapes";

export interface PlacedShape extends Shape, ElkPoint {}

export interface PlacedWire {
  wire: Wire;
  /** As an SVG path. */
  path: string;
  junctions: ElkPoint[];
}

export interface Sheet {
  width: number;
  height: number;
  shapes: PlacedShape[];
  wires: PlacedWire[];
}

const marginOf = ({ subject }: Shape) => (isBlock(subject) ? 10 : 0);

const layoutOptions = {
  "elk.algorithm": "layered",
  "elk.direction": "RIGHT",
  "elk.edgeRouting": "ORTHOGONAL",
  "elk.padding": "[top=16,left=16,bottom=16,right=16]",
  // Terminals stack as closely as the pins that they feed. A block brings its own margin.
  "elk.spacing.nodeNode": "0",
  "elk.spacing.componentComponent": "28",
  "elk.layered.spacing.nodeNodeBetweenLayers": "12",
  "elk.layered.spacing.edgeNodeBetweenLayers": "8",
  "elk.layered.spacing.edgeEdgeBetweenLayers": "8",
  "elk.layered.nodePlacement.strategy": "NETWORK_SIMPLEX",
  // Parts that share no wire follow each other as in the file.
  "elk.layered.considerModelOrder.components": "MODEL_ORDER",
};

function nodeOf(shape: Shape): ElkNode {
  const { id, left, body, right, height, inputs, outputs } = shape;
  const margin = marginOf(shape);
  const width = left + body + right;
  const portAt = (x: number, side: string) => (port: Port) => ({
    id: port.id,
    x,
    y: margin + port.y,
    width: 0,
    height: 0,
    layoutOptions: { "elk.port.side": side },
  });
  const ports = [...inputs.map(portAt(0, "WEST")), ...outputs.map(portAt(width, "EAST"))];
  return {
    id,
    width,
    height: height + 2 * margin,
    ports,
    layoutOptions: { "elk.portConstraints": "FIXED_POS" },
  };
}

function pathOf(edge: ElkExtendedEdge | undefined): string {
  const points = (edge?.sections ?? []).flatMap((part) => [part.startPoint, ...(part.bendPoints ?? []), part.endPoint]);
  return points.map(({ x, y }, index) => `${index === 0 ? "M" : "L"}${x} ${y}`).join("");
}

let elk: InstanceType<typeof ELK> | undefined;

/** Places the blocks and routes the wires, in a worker, so that live values go on meanwhile. */
export async function layOut(diagram: Diagram, width: number): Promise<Sheet> {
  elk ??= new ELK({ workerUrl: "layout.js", algorithms: ["layered"] });
  const { shapes, links } = shapesOf(diagram);
  const children = shapes.map(nodeOf);
  // ELK fills rows up to this ratio times the root of the parts' area, which is some 1.5 times that of the boxes.
  const area = 1.5 * children.reduce((sum, node) => sum + (node.width ?? 0) * (node.height ?? 0), 1);
  const graph: ElkNode = {
    id: "",
    layoutOptions: { ...layoutOptions, "elk.aspectRatio": String(width / Math.sqrt(area)) },
    children,
    edges: links.map(({ from, to }, index) => ({ id: `${index} wire`, sources: [from], targets: [to] })),
  };
  const placed = await elk.layout(graph);
  return {
    width: placed.width ?? 0,
    height: placed.height ?? 0,
    shapes: shapes.map((shape, index) => {
      const { x = 0, y = 0 } = placed.children?.[index] ?? {};
      return { ...shape, x, y: y + marginOf(shape) };
    }),
    wires: links.map(({ wire }, index) => {
      const edge = placed.edges?.[index];
      return { wire, path: pathOf(edge), junctions: edge?.junctionPoints ?? [] };
    }),
  };
}
