import { read, type Reading, useLive } from "../api/live";
import type { Block, Terminal } from "../api/types";
import { classOf, isForced } from "../parts/value";
import { go, stay } from "../route";
import { exactly, rounded, unitOf } from "../text/format";
import { gistOf, severityOf } from "../text/status_word";
import type { PlacedShape, PlacedWire, Sheet } from "./layout";
import { font, headHeight, isBlock, type Port, rowHeight, type Shape } from "./shapes";

const wireClass = (value: Reading) => (value === true ? "wire true" : value === false ? "wire false" : "wire");

function WireLine({ wire, path, junctions }: PlacedWire) {
  return (
    <g class={wireClass(read(wire.point))}>
      <path d={path} />
      {junctions.map(({ x, y }, index) => (
        <circle key={index} cx={x} cy={y} r="2.5" />
      ))}
    </g>
  );
}

/** The first or last stretch of a wire, with its value. */
function Stub({ shape, port, isOutput }: { shape: Shape; port: Port; isOutput: boolean }) {
  const { y, value: pin } = port;
  const edge = isOutput ? shape.left + shape.body : shape.left;
  const outward = isOutput ? 1 : -1;
  const length = port.isWired ? (isOutput ? shape.right : shape.left) : 5;
  const value = pin && !pin.point ? (pin.literal ?? undefined) : read(pin?.point ?? port.carries);
  const text =
    pin &&
    (pin.point || value !== undefined) &&
    `${(isOutput ? rounded : exactly)(value, pin.type)} ${unitOf(pin)}`.trim();
  return (
    <>
      <g class={wireClass(value)}>
        <path d={`M${edge} ${y}h${outward * length}`} />
        {port.isNegated && <circle class="negation" cx={edge - 4} cy={y} r="3.5" />}
      </g>
      {text && (
        <text
          class={`value ${classOf(value)} ${isForced(pin.point) ? "forced" : ""}`}
          data-point={pin.point}
          x={edge + outward * (port.isWired ? 4 : 8)}
          y={port.isWired ? y - 4 : y + 4}
          text-anchor={isOutput ? "start" : "end"}
        >
          {text}
        </text>
      )}
    </>
  );
}

function BlockBody({ shape: { body, height, inputs, outputs }, block }: { shape: Shape; block: Block }) {
  const status = read(block.status);
  return (
    <g class={`block ${block.kind} ${severityOf(status)}`}>
      <rect class="body" width={body} height={height} rx="3" />
      <path class="rule" d={`M0 ${headHeight - 1}h${body}`} />
      <text class="title" x={body / 2} y="15" text-anchor="middle">
        {block.kind === "expression" ? block.type : block.name}
      </text>
      <text class="type" x={body / 2} y="30" text-anchor="middle">
        {block.kind === "expression" ? "expression" : block.kind === "instance" ? `${block.type} ▸` : block.type}
      </text>
      {inputs.map(({ id, name, y }) => (
        <text key={id} x="6" y={y + 4}>
          {name}
        </text>
      ))}
      {outputs.map(({ id, name, y }) => (
        <text key={id} x={body - 6} y={y + 4} text-anchor="end">
          {name}
        </text>
      ))}
      {block.status !== null && (
        <>
          <rect class="foot" x="1" y={height - rowHeight} width={body - 2} height={rowHeight - 1} rx="2" />
          <text class={`status ${classOf(status)}`} x={body / 2} y={height - 6} text-anchor="middle">
            {gistOf(status) || (status === 0 ? "ok" : exactly(status, "WORD"))}
          </text>
        </>
      )}
    </g>
  );
}

function TerminalBody({ shape, terminal }: { shape: Shape; terminal: Terminal }) {
  return (
    <g class={`terminal ${terminal.kind}`}>
      <rect class="body" y="2" width={shape.body} height={rowHeight - 4} rx={rowHeight / 2 - 2} />
      <text x={shape.body / 2} y={rowHeight / 2 + 4} text-anchor="middle">
        {terminal.name}
      </text>
    </g>
  );
}

function Box({ shape, scope, isSelected }: { shape: PlacedShape; scope: string; isSelected: boolean }) {
  const { subject } = shape;
  const select = () => stay("diagram", { scope, select: subject.id });
  const open = () => subject.kind === "instance" && go("diagram", { scope: subject.id });
  return (
    <g transform={`translate(${shape.x} ${shape.y})`}>
      <g
        class="box"
        transform={`translate(${shape.left} 0)`}
        role="button"
        tabindex={0}
        aria-label={`${subject.name} (${subject.type})`}
        aria-pressed={isSelected}
        data-box={subject.id}
        onClick={select}
        onDblClick={open}
        onKeyDown={(event) => event.key === "Enter" && (isSelected ? open : select)()}
      >
        <title>{subject.comment}</title>
        {isBlock(subject) ? (
          <BlockBody shape={shape} block={subject} />
        ) : (
          <TerminalBody shape={shape} terminal={subject} />
        )}
      </g>
      {shape.inputs.map((port) => (
        <Stub key={port.id} shape={shape} port={port} isOutput={false} />
      ))}
      {shape.outputs.map((port) => (
        <Stub key={port.id} shape={shape} port={port} isOutput />
      ))}
    </g>
  );
}

function pointsOf({ subject, inputs, outputs }: Shape) {
  return [isBlock(subject) ? subject.status : null, ...[...inputs, ...outputs].map((port) => port.value?.point)];
}

export function Drawing({
  sheet,
  scope,
  selected,
  zoom,
}: {
  sheet: Sheet;
  scope: string;
  selected: string;
  zoom: number;
}) {
  useLive([...sheet.shapes.flatMap(pointsOf), ...sheet.wires.map(({ wire }) => wire.point)]);
  const { width, height } = sheet;
  return (
    <svg viewBox={`0 0 ${width} ${height}`} width={width * zoom} height={height * zoom} style={{ font }}>
      {sheet.wires.map((wire, index) => (
        <WireLine key={index} {...wire} />
      ))}
      {sheet.shapes.map((shape) => (
        <Box key={shape.id} shape={shape} scope={scope} isSelected={shape.subject.id === selected} />
      ))}
    </svg>
  );
}
