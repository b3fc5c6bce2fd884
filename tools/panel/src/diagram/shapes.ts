// A diagram as boxes with ports, ready to be placed.
//
// As on paper, a variable is drawn again at each pin that uses it, so that no wire has to cross the sheet for it.

import type { Block, Diagram, Pin, Terminal, Wire } from "../api/types";
import { unitOf } from "../text/format";

export const font = "12px system-ui, sans-serif";
export const rowHeight = 22;
export const headHeight = 38;
const padding = 8;

export interface Port {
  id: string;
  /** Null on a terminal. */
  name: string | null;
  y: number;
  isWired: boolean;
  isNegated: boolean;
  /** The point on the wire that arrives here. */
  carries?: string | null;
  /** What is shown on its stub: an output's value, or an input's constant. */
  value: Pick<Pin, "point" | "type" | "unit" | "literal"> | null;
}

export interface Shape {
  id: string;
  subject: Block | Terminal;
  /** The widths of the stubs on its left, of its body, and of the stubs on its right. */
  left: number;
  body: number;
  right: number;
  height: number;
  inputs: Port[];
  outputs: Port[];
}

export interface Link {
  from: string;
  to: string;
  wire: Wire;
}

export function isBlock(subject: Block | Terminal): subject is Block {
  return "inputs" in subject;
}

const ruler = document.createElement("canvas").getContext("2d");

function widthOf(text: string, weight = ""): number {
  if (!ruler) return 8 * text.length;
  ruler.font = `${weight} ${font}`;
  return Math.ceil(ruler.measureText(text).width);
}

const widest = (widths: number[]) => Math.max(0, ...widths);

function stubFor(ports: Port[]): number {
  const room = (value: NonNullable<Port["value"]>) =>
    widthOf(
      `${value.type === "BOOL" ? "FALSE" : value.type.endsWith("WORD") ? "16#00000000" : "-000.00"} ${unitOf(value)}`,
    );
  return padding + widest(ports.map(({ value }) => (value?.point || value?.literal != null ? room(value) : 0)));
}

const isCommon = (pin: Pin) => pin.name === "ENO" || pin.name === "STATUS";

const portId = (node: string, side: "in" | "out", pin: string | null) => `${node} ${side} ${pin ?? ""}`;

function blockShape(block: Block, wires: Wire[], terminals: Map<string, Terminal>): Shape {
  const wiresAt = (end: "from" | "to", pin: Pin) =>
    wires.filter((wire) => wire[end].node === block.id && wire[end].pin === pin.name);
  const rowOf = (index: number) => headHeight + (index + 0.5) * rowHeight;

  const inputs = block.inputs
    .filter((pin) => pin.used)
    .map((pin, index): Port => {
      const [wire] = wiresAt("to", pin);
      const id = portId(block.id, "in", pin.name);
      const arriving = { isWired: !!wire, isNegated: !!wire?.negated, carries: wire?.point };
      return { id, name: pin.name, y: rowOf(index), ...arriving, value: wire ? null : pin };
    });
  // An instance's outputs are all there to be seen. A block shows at least its first.
  const shown = block.outputs.filter((pin) => pin.used || (block.kind === "instance" && !isCommon(pin)));
  const outputs = (shown.length > 0 ? shown : block.outputs.filter((pin) => !isCommon(pin)).slice(0, 1)).map(
    (pin, index): Port => {
      const leaving = wiresAt("from", pin);
      const unit = pin.unit || (leaving.map((wire) => terminals.get(wire.to.node)?.unit).find(Boolean) ?? "");
      const id = portId(block.id, "out", pin.name);
      return {
        id,
        name: pin.name,
        y: rowOf(index),
        isWired: leaving.length > 0,
        isNegated: false,
        value: { ...pin, unit, point: pin.point ?? leaving[0]?.point ?? null },
      };
    },
  );

  const names = (ports: Port[]) => widest(ports.map((port) => widthOf(port.name ?? "")));
  const least = block.status === null ? 0 : widthOf("input not a number");
  const text = Math.max(
    names(inputs) + names(outputs) + 2 * padding,
    widthOf(block.name, "bold"),
    widthOf(block.type),
    least,
  );
  const rows = Math.max(inputs.length, outputs.length) + (block.status === null ? 0 : 1);
  return {
    id: block.id,
    subject: block,
    left: stubFor(inputs),
    body: text + 2 * padding,
    right: stubFor(outputs),
    height: headHeight + rows * rowHeight + 2,
    inputs,
    outputs,
  };
}

/** A terminal where one wire begins or ends. */
function terminalShape(id: string, terminal: Terminal, side: "in" | "out"): Shape {
  const value = side === "out" ? terminal : null;
  const port = { id, name: null, y: rowHeight / 2, isWired: true, isNegated: false, value };
  return {
    id: `${id} terminal`,
    subject: terminal,
    left: 0,
    body: widthOf(terminal.name) + 2 * padding,
    right: value ? stubFor([port]) : 0,
    height: rowHeight,
    inputs: value ? [] : [port],
    outputs: value ? [port] : [],
  };
}

export function shapesOf({ blocks, terminals, wires }: Diagram): { shapes: Shape[]; links: Link[] } {
  const byId = new Map(terminals.map((terminal) => [terminal.id, terminal]));
  const shapes = blocks.map((block) => blockShape(block, wires, byId));
  const ports = new Set(shapes.flatMap((shape) => [...shape.inputs, ...shape.outputs].map((port) => port.id)));

  const links = wires.flatMap((wire, index) => {
    const ends = (
      [
        ["out", wire.from],
        ["in", wire.to],
      ] as const
    ).map(([side, { node, pin }]) => {
      const terminal = pin === null ? byId.get(node) : undefined;
      const id = terminal ? `${index} ${side}` : portId(node, side, pin);
      if (terminal) shapes.push(terminalShape(id, terminal, side));
      return terminal || ports.has(id) ? id : undefined;
    });
    const [from, to] = ends;
    return from && to ? { from, to, wire } : [];
  });
  // Stacked terminals line up, or a value would touch the one above it.
  const sources = shapes.filter((shape) => !isBlock(shape.subject) && shape.right > 0);
  const right = widest(sources.map((shape) => shape.right));
  for (const source of sources) source.right = right;
  return { shapes, links };
}
