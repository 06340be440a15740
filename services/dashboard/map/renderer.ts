// Keeps a sigma map in step with the picture and the view.
import { effect, signal, untracked } from '@preact/signals';
import { MultiGraph } from 'graphology';
import Sigma from 'sigma';
import type { CameraState } from 'sigma/types';
import { readKey } from '../../../libs/history/map/element-keys.js';
import { diagramOf } from '../diagram/shown.js';
import { calm } from '../state/session.js';
import { element } from '../state/shown.js';
import { camera, changes, destination, flip, selected } from '../state/view.js';
import { drawnAs, hovered, marks } from './marked.js';
import { busesOf, paintMarks } from './marks.js';
import { buildNetwork, elementNear, isBroken, Labels } from './network.js';
import { activeOverlay } from './overlays.js';
import { palette, pixel } from './palette.js';
import { drawing, picture, places, type Picture, type Place } from './picture.js';

const HOME = { x: 0.5, y: 0.5, ratio: 1 };
const REACH_PX = 8;
const FLIGHT_MS = 350;
/** A view of one element takes in about this many buses. */
const CONTEXT_BUSES = 120;

export class MapRenderer {
  private readonly sigma: Sigma;
  private readonly stops: (() => void)[];
  private readonly pixel = signal(pixel());

  /** Throws where there is no WebGL. */
  constructor(container: HTMLElement) {
    const labels = new Labels();
    this.sigma = new Sigma(new MultiGraph(), container, {
      allowInvalidContainer: true,
      enableCameraRotation: false,
      zIndex: true,
      minEdgeThickness: 1.3,
      antiAliasingFeather: 0.6,
      maxCameraRatio: 2,
      minCameraRatio: 0.001,
      labelFont: 'system-ui, sans-serif',
      labelDensity: 0.5,
      zoomToSizeRatioFunction: (ratio) => Math.max(0.3, ratio ** 0.35),
      defaultDrawNodeLabel: labels.draw,
      defaultDrawNodeHover: () => {},
    });
    this.sigma.createCanvasContext('marks', { style: { pointerEvents: 'none' } }).resize(true);
    this.sigma.on('beforeRender', () => labels.clear());
    this.listen(container);
    const sizes = new ResizeObserver(() => {
      if (container.clientWidth === 0) return;
      this.pixel.value = pixel();
      this.sigma.scheduleRefresh();
    });
    sizes.observe(container);
    this.stops = [
      () => sizes.disconnect(),
      effect(() => this.rebuild()),
      effect(() => this.hideBrokenLines()),
      effect(() => this.paint()),
      effect(() => this.followLink()),
      effect(() => this.travel()),
    ];
  }

  stop(): void {
    for (const stop of this.stops) stop();
    this.sigma.kill();
  }

  zoom(factor: number): void {
    this.fly({ ratio: this.sigma.getCamera().ratio / factor });
  }

  pan(right: number, up: number): void {
    const { x, y, ratio } = this.sigma.getCamera();
    this.fly({ x: x + (right * ratio) / 6, y: y + (up * ratio) / 6 });
  }

  fit(): void {
    this.fly(HOME);
  }

  private fly(state: Partial<CameraState>): void {
    if (calm.peek()) this.sigma.getCamera().setState(state);
    else void this.sigma.getCamera().animate(state, { duration: FLIGHT_MS });
  }

  private listen(container: HTMLElement): void {
    const { sigma } = this;
    const under = (point: Place) => {
      const reach = (REACH_PX * this.pixel.value) / sigma.getGraphToViewportRatio();
      return picture.value && elementNear(picture.value, sigma.viewportToGraph(point), reach);
    };
    const mouse = sigma.getMouseCaptor();
    mouse.on('click', (point) => choose(under(point)));
    sigma
      .getTouchCaptor()
      .on('tap', ({ touches, previousTouches }) => choose(under(touches[0] ?? previousTouches[0])));
    mouse.on('mousemove', (point) => {
      hovered.value = mouse.isMouseDown ? undefined : under(point);
      container.classList.toggle('pointing', hovered.value !== undefined);
    });
    mouse.on('mouseleave', () => (hovered.value = undefined));
    sigma.on('afterRender', () => untracked(() => this.paint()));
    sigma.getCamera().on('updated', ({ x, y, ratio }) => {
      const atHome = Math.hypot(x - HOME.x, y - HOME.y, ratio - HOME.ratio) < 1e-6;
      camera.value = atHome ? undefined : [x, y, ratio];
    });
  }

  private rebuild(): void {
    const style = { colours: palette.value, pixel: this.pixel.value, overlay: activeOverlay.value };
    if (!places.value) return;
    untracked(() => {
      const { sigma } = this;
      const drawn = picture.value!;
      sigma.getGraph().clear();
      sigma.setSettings({
        labelSize: 11 * style.pixel,
        labelRenderedSizeThreshold: (drawn.buses.size > 150 ? 3 : 0) * style.pixel,
        labelGridCellSize: (drawn.buses.size > 100 ? 130 : 20) * style.pixel,
        stagePadding: 24 * style.pixel,
      });
      sigma.setGraph(buildNetwork(drawn, style));
    });
  }

  private hideBrokenLines(): void {
    const graph = this.sigma.getGraph();
    for (const { id, state } of picture.value?.lines.values() ?? []) {
      const [key, hidden] = [`line:${id}`, isBroken(state)];
      if (graph.hasEdge(key) && graph.getEdgeAttribute(key, 'hidden') !== hidden) {
        graph.setEdgeAttribute(key, 'hidden', hidden);
      }
    }
  }

  private paint(): void {
    const { sigma } = this;
    if (diagramOf.value || !marks.value) return;
    const inView = marks.value.picture.buses.size * sigma.getCamera().ratio ** 2;
    const easel = {
      context: sigma.getCanvases().marks.getContext('2d')!,
      colours: palette.value,
      pixel: this.pixel.value,
      shrink: inView > 2000 ? 0.75 : inView > 200 ? 0.9 : 1.15,
      toScreen: (place: Place) => sigma.graphToViewport(place),
    };
    paintMarks(easel, marks.value);
  }

  private followLink(): void {
    const [x, y, ratio] = camera.value ?? [HOME.x, HOME.y, HOME.ratio];
    const lens = this.sigma.getCamera();
    if (!lens.isAnimated()) lens.setState({ x, y, ratio });
  }

  private travel(): void {
    const drawn = picture.value;
    // A hidden map has no size to frame anything in.
    if (diagramOf.value) return;
    if (!destination.value || !drawn || drawing.waiting.value || element.waiting.value) return;
    const buses = destination.value.flatMap((key) => busesOf(drawn, drawnAs(key)));
    destination.value = undefined;
    // Sigma must first take in a picture that has just changed shape.
    if (buses.length > 0)
      requestAnimationFrame(() => {
        this.sigma.resize().refresh();
        if (drawn.places === places.peek()) this.fly(this.frame(drawn, buses));
      });
  }

  private frame({ places }: Picture, buses: string[]): Partial<CameraState> {
    const { sigma } = this;
    const points = buses.map((bus) => sigma.graphToViewport(places.get(bus)!));
    const [xs, ys] = [points.map(({ x }) => x), points.map(({ y }) => y)];
    const [left, right, top, bottom] = [xs, ys].flatMap((all) => [
      Math.min(...all),
      Math.max(...all),
    ]);
    const { width, height } = sigma.getDimensions();
    const needed =
      1.8 * Math.max((right - left) / width, (bottom - top) / height) * sigma.getCamera().ratio;
    return {
      ...sigma.viewportToFramedGraph({ x: (left + right) / 2, y: (top + bottom) / 2 }),
      ratio: Math.min(1, Math.max(needed, Math.sqrt(CONTEXT_BUSES / places.size))),
    };
  }
}

function choose(key: string | undefined): void {
  const isSubstation = key?.startsWith('bus:') && picture.value!.buses.get(readKey(key).id)!.buses;
  if (isSubstation) return void (diagramOf.value = key);
  if (key === undefined || !changes.value) return void (selected.value = key);
  const { kind, id } = readKey(key);
  const { buses, lines } = picture.value!;
  flip(key, !isBroken((kind === 'bus' ? buses : lines).get(id)!.state));
}
