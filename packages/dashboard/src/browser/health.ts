import { GatewayError, getJson, Refusal } from './api.js';
import { byId, element, setChildren, setText, type Tone } from './dom.js';
import { formatTime, visible } from './format.js';

/** With the pause between checks, this says within five seconds that a frozen member is silent. */
const TIMEOUT_MS = 3000;

export interface Health {
  status: 'ok' | 'warning' | 'failing';
  /** The worst first. */
  findings: {
    code: string;
    severity: string;
    message: string;
    advice: string;
    members: string[];
  }[];
}

interface Line {
  tone: Tone;
  label: string;
  message: string;
  advice?: string;
}

const looks = {
  ok: { tone: 'good', label: 'Healthy' },
  warning: { tone: 'warn', label: 'Warning' },
  failing: { tone: 'bad', label: 'Failing' },
} as const;

export async function readHealth(): Promise<Health> {
  const health = await getJson<Health>('health', AbortSignal.timeout(TIMEOUT_MS));
  if (!Object.hasOwn(looks, health.status)) throw new GatewayError('Another program answered.');
  return health;
}

/** The member's own diagnosis, word for word. */
export function showHealth({ status, findings }: Health): void {
  const lines = findings.map(({ severity, message, advice }) => ({
    ...(severity === 'warning' ? looks.warning : looks.failing),
    message,
    advice,
  }));
  const none = { ...looks[status], message: 'This member finds nothing wrong.' };
  show(lines.length > 0 ? lines : [none]);
}

export function showSilence(error: unknown, answeredAtMs: number | undefined): void {
  const since =
    answeredAtMs === undefined ? '' : ` What is below is from ${formatTime(answeredAtMs)}.`;
  if (error instanceof Refusal) {
    const message = 'This member refuses the page.';
    show([{ tone: 'bad', label: 'Refused', message, advice: error.message + since }]);
    return;
  }
  const cause = error instanceof GatewayError ? `${error.message} ` : '';
  const advice = `${cause}It may be down, frozen or out of reach: open another member's page.${since}`;
  show([{ tone: 'bad', label: 'No answer', message: 'This member does not answer.', advice }]);
}

export function showUnknown(message: string): void {
  show([{ tone: 'quiet', label: 'Health unknown', message }]);
}

/** The first line stays in view, so its advice and the other findings are apart from it. */
function show(lines: Line[]): void {
  const [first, ...others] = lines as [Line, ...Line[]];
  for (const id of ['health', 'findings']) byId(id).className = first.tone;
  setChildren(byId('health'), [headlineOf(first)]);
  const items = [adviceOf(first), ...others.map((line) => [headlineOf(line), ...adviceOf(line)])];
  setChildren(
    byId('findings'),
    items.flatMap((parts) => (parts.length > 0 ? element('li', '', ...parts) : [])),
  );
  // Messages hold ages, which a screen reader would read out each second.
  setText(byId('announcement'), first.label);
}

const headlineOf = ({ tone, label, message }: Line) =>
  element('p', 'headline', element('strong', `state ${tone}`, label), ' ', visible(message));

const adviceOf = ({ advice }: Line) => (advice ? [element('p', 'advice', visible(advice))] : []);
