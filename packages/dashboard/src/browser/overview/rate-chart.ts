import { element, setText } from '../dom.js';
import { formatCount } from '../format.js';

const WINDOW_MS = 60_000;
/** An average over a longer gap would not be the present rate. */
const MAX_GAP_MS = 20_000;
const HEIGHT = 100;

/** The rate at which a counter has grown over the last minute. */
export class RateChart {
  readonly card: HTMLElement;
  readonly #current = element('strong', '', '–');
  readonly #peak = element('span', '');
  readonly #area = shape('polygon');
  readonly #line = shape('polyline');
  #rates: { atMs: number; perSecond: number }[] = [];
  #last: { memberId: string; atMs: number; total: number } | undefined;

  constructor(title: string, unit: string) {
    const plot = shape('svg');
    plot.setAttribute('viewBox', `0 0 ${WINDOW_MS / 100} ${HEIGHT}`);
    plot.setAttribute('preserveAspectRatio', 'none');
    plot.setAttribute('aria-hidden', 'true');
    plot.append(this.#area, this.#line);
    this.card = element(
      'section',
      'card chart',
      element(
        'div',
        'heading',
        element('h2', '', title),
        element('p', 'muted', this.#current, ` ${unit}`),
      ),
      plot,
      element('small', 'row', element('span', '', 'last minute'), this.#peak),
    );
    this.card.setAttribute('aria-label', title);
  }

  add(memberId: string, atMs: number, total: number): void {
    const last = this.#last;
    this.#last = { memberId, atMs, total };
    // After a restart the counter is another one.
    const gapMs = last?.memberId === memberId ? atMs - last.atMs : 0;
    if (gapMs <= 0 || gapMs > MAX_GAP_MS) this.#rates = [];
    else this.#rates.push({ atMs, perSecond: ((total - last!.total) * 1000) / gapMs });
    this.#rates = this.#rates.filter((rate) => rate.atMs >= atMs - WINDOW_MS);
    this.#draw(atMs);
  }

  #draw(nowMs: number): void {
    const peak = Math.max(0, ...this.#rates.map(({ perSecond }) => perSecond));
    const points = this.#rates.map(({ atMs, perSecond }) => [
      (atMs - nowMs + WINDOW_MS) / 100,
      HEIGHT * (1 - perSecond / Math.max(peak, 1)),
    ]);
    const floor = points.length > 0 ? [WINDOW_MS / 100, HEIGHT, points[0]![0], HEIGHT] : [];
    this.#line.setAttribute('points', points.join(' '));
    this.#area.setAttribute('points', [...points, ...floor].join(' '));
    const current = this.#rates.at(-1);
    setText(this.#current, current ? formatCount(current.perSecond) : '–');
    setText(this.#peak, `peak ${formatCount(peak)}`);
  }
}

function shape(tag: 'svg' | 'polygon' | 'polyline'): SVGElement {
  return document.createElementNS('http://www.w3.org/2000/svg', tag);
}
