// The arrow keys in a diagram.

const DIRECTIONS: Record<string, [number, number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
/** A step aside counts this many steps ahead, so that the focus keeps to its bay. */
const ASIDE = 3;

function centre(control: Element): [number, number] {
  const { x, y, width, height } = control.querySelector('.reach')!.getBoundingClientRect();
  return [x + width / 2, y + height / 2];
}

/** An arrow goes to the nearest control that way. Page Down and Page Up visit every one in turn. */
export function moveFocus(event: KeyboardEvent): void {
  const here = event.target as SVGElement;
  const controls = [
    ...(event.currentTarget as Element).querySelectorAll<SVGElement>('[role=button]'),
  ];
  const step = { PageDown: 1, PageUp: -1 }[event.key];
  const direction = DIRECTIONS[event.key];
  if (!controls.includes(here) || (!step && !direction)) return;
  event.preventDefault();
  if (step) return controls.at((controls.indexOf(here) + step) % controls.length)!.focus();
  const [[x, y], [dx, dy]] = [centre(here), direction!];
  let best = { control: here, cost: Infinity };
  for (const control of controls) {
    const [cx, cy] = centre(control);
    const ahead = (cx - x) * dx + (cy - y) * dy;
    const cost = ahead + ASIDE * Math.abs((cx - x) * dy + (cy - y) * dx);
    if (ahead > 1 && cost < best.cost) best = { control, cost };
  }
  best.control.focus();
}
