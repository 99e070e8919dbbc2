// Taps, dragging, pinching, the wheel and the keyboard, as moves of a view.

export interface Movable {
  /** In pixels. */
  pan(x: number, y: number): void;
  /** About a point in pixels from the middle of a pane. */
  scale(factor: number, about?: [number, number]): void;
  showAll(): void;
  tap(at: [number, number]): void;
  hover(at: [number, number] | undefined): void;
}

const STEP = 60;

export function listen(element: HTMLElement, view: Movable): void {
  const pointers = new Map<number, [number, number]>();
  let dragged = 0;
  const fromMiddle = (x: number, y: number): [number, number] => {
    const panes = [...element.children].map((pane) => pane.getBoundingClientRect()).filter(({ width }) => width > 0);
    const pane = panes.findLast(({ left, top }) => x >= left && y >= top) ?? element.getBoundingClientRect();
    return [x - pane.left - pane.width / 2, y - pane.top - pane.height / 2];
  };

  element.addEventListener("pointerdown", ({ pointerId, clientX, clientY, button }) => {
    if (button !== 0) return;
    if (pointers.size === 0) dragged = 0;
    element.setPointerCapture(pointerId);
    pointers.set(pointerId, [clientX, clientY]);
  });
  element.addEventListener("lostpointercapture", ({ pointerId }) => pointers.delete(pointerId));
  element.addEventListener("pointerleave", () => view.hover(undefined));
  element.addEventListener("pointermove", ({ pointerId, clientX: x, clientY: y }) => {
    view.hover(fromMiddle(x, y));
    const last = pointers.get(pointerId);
    if (!last) return;
    const other = [...pointers].find(([id]) => id !== pointerId)?.[1];
    pointers.set(pointerId, [x, y]);
    dragged += Math.hypot(x - last[0], y - last[1]);
    view.pan((x - last[0]) / pointers.size, (y - last[1]) / pointers.size);
    if (other) {
      const apart = (x: number, y: number) => Math.max(1, Math.hypot(x - other[0], y - other[1]));
      view.scale(apart(x, y) / apart(...last), fromMiddle((x + other[0]) / 2, (y + other[1]) / 2));
    }
  });
  element.addEventListener("wheel", (event) => {
    event.preventDefault();
    view.scale(2 ** (-event.deltaY * (event.deltaMode ? 0.1 : event.ctrlKey ? 0.02 : 0.004)), fromMiddle(event.clientX, event.clientY));
  }, { passive: false });
  element.addEventListener("click", ({ clientX, clientY }) => dragged < 5 && view.tap(fromMiddle(clientX, clientY)));

  const keys: Record<string, () => void> = {
    "ArrowLeft": () => view.pan(STEP, 0),
    "ArrowRight": () => view.pan(-STEP, 0),
    "ArrowUp": () => view.pan(0, STEP),
    "ArrowDown": () => view.pan(0, -STEP),
    "+": () => view.scale(2),
    "=": () => view.scale(2),
    "-": () => view.scale(0.5),
    "0": () => view.showAll(),
  };
  element.addEventListener("keydown", (event) => {
    const action = event.ctrlKey || event.metaKey || event.altKey ? undefined : keys[event.key];
    if (action) event.preventDefault();
    action?.();
  });
}
