// The drawing of a chart, and the reading under the pointer or the keyboard's cursor.
import type { Plot, Reading } from "clusterfeed";
import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { useSignalEffect } from "@preact/signals";
import { isDark, isPrinting } from "../state/display.ts";

const [NARROWEST, WIDEST] = [160, 4000];
/** A height that a view asks for gives way on a narrow screen, to this many widths. */
const TALLEST = 1.1;
const PRINT_PIXEL_RATIO = 3;
const KEY_STEP = 4;
const DIRECTIONS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

type Place = [number, number];

function isSamePoint(a: Reading, b: Reading | null): boolean {
  return a.at[0] === b?.at[0] && a.at[1] === b.at[1];
}

/** The first place in that direction where another point is read. */
function nextPlace(plot: Plot, from: Place, [right, down]: Place, canvas: HTMLElement): Place {
  const current = plot.probe(...from);
  for (let [x, y] = from; x >= 0 && y >= 0 && x <= canvas.clientWidth && y <= canvas.clientHeight;) {
    [x, y] = [x + right, y + down * KEY_STEP];
    const reading = plot.probe(x, y);
    if (reading && !isSamePoint(reading, current)) return reading.at;
  }
  return from;
}

function firstPlace(plot: Plot, canvas: HTMLElement): Place {
  const places = [0.5, 0.4, 0.7].flatMap((down) =>
    [0.5, 0.25].map((right): Place => [right * canvas.clientWidth, down * canvas.clientHeight]),
  );
  return places.map((place) => plot.probe(...place)).find(Boolean)?.at ?? places[0]!;
}

function Tooltip({ reading, width }: { reading: Reading; width: number }): VNode {
  const [left, top] = reading.at;
  const side = left > width / 2 ? { right: `${width - left + 14}px` } : { left: `${left + 14}px` };
  return (
    <>
      <span class="cursor" style={{ left: `${left}px`, top: `${top}px` }} />
      <div
        class="reading"
        style={{ ...side, top: `${Math.max(0, top - 24)}px`, maxWidth: `${Math.max(left, width - left) - 16}px` }}
      >
        <div>{reading.heading}</div>
        {reading.lines.map(({ name, value, color }, index) => (
          <div key={index}>
            <i style={{ background: color }} /> {name} <b>{value}</b>
          </div>
        ))}
      </div>
    </>
  );
}

interface Props {
  plot: Plot;
  title: string;
  height?: number;
  onPick?(reading: Reading): void;
}

export function ChartCanvas({ plot, title, height, onPick }: Props): VNode {
  const box = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const drawn = useRef<{ plot: Plot; style: string; width: number }>(undefined);
  const [pointer, setPointer] = useState<Place>();

  const draw = useRef(() => {});
  draw.current = () => {
    // Paper is narrower than the screen that the layout was measured on; the style sheet scales the picture.
    const width = Math.min(Math.max(box.current?.clientWidth ?? 0, NARROWEST), WIDEST);
    const pixelRatio = isPrinting.peek() ? PRINT_PIXEL_RATIO : Math.min(Math.max(devicePixelRatio, 1), 4);
    const style = { width, height: height && Math.min(height, TALLEST * width), pixelRatio, dark: isDark.peek() };
    if (!canvas.current || (drawn.current?.plot === plot && drawn.current.style === JSON.stringify(style))) return;
    plot.draw(canvas.current, style);
    drawn.current = { plot, style: JSON.stringify(style), width };
    setPointer((place) => place && [...place]);
  };
  useLayoutEffect(() => draw.current(), [plot, height]);
  useSignalEffect(() => {
    void [isDark.value, isPrinting.value];
    draw.current();
  });
  useLayoutEffect(() => {
    // In the next frame, because drawing changes the height that is being observed.
    const redraw = (): void => void requestAnimationFrame(() => draw.current());
    const observer = new ResizeObserver(redraw);
    observer.observe(box.current!);
    addEventListener("resize", redraw);
    return () => {
      observer.disconnect();
      removeEventListener("resize", redraw);
    };
  }, []);

  const pickAt = (place: Place): void => {
    const picked = plot.probe(...place);
    if (picked) onPick?.(picked);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const direction = DIRECTIONS[event.key];
    if (direction)
      setPointer(pointer ? nextPlace(plot, pointer, direction, canvas.current!) : firstPlace(plot, canvas.current!));
    else if (event.key === "Enter" && pointer) pickAt(pointer);
    else if (event.key === "Escape") setPointer(undefined);
    else return;
    event.preventDefault();
  };
  const reading = pointer && plot.probe(...pointer);
  return (
    <div ref={box} class="drawing">
      <canvas
        ref={canvas}
        role="img"
        tabIndex={0}
        aria-label={`${title}. Arrow keys read its values${onPick ? ", and Enter chooses a point" : ""}.`}
        class={onPick && reading ? "pickable" : undefined}
        onPointerMove={(event) => setPointer([event.offsetX, event.offsetY])}
        onPointerDown={(event) => setPointer([event.offsetX, event.offsetY])}
        onPointerLeave={(event) => event.pointerType === "mouse" && setPointer(undefined)}
        onBlur={() => setPointer(undefined)}
        onClick={(event) => pickAt([event.offsetX, event.offsetY])}
        onKeyDown={onKeyDown}
      />
      <div aria-live="polite">{reading && <Tooltip reading={reading} width={drawn.current?.width ?? 0} />}</div>
    </div>
  );
}
