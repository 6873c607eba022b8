/** One thing that is wrong. */
export interface Finding {
  /** Stable, and what programs should go by. A later release may add codes. */
  code: string;
  severity: 'fault' | 'warning';
  message: string;
  advice: string;
  /** The ids of the members that it is about. */
  members: string[];
}

/** The cluster, as one member sees it. */
export interface Health {
  /** `failing` with any fault, and `warning` with only warnings. */
  status: 'ok' | 'warning' | 'failing';
  /** The worst first. */
  findings: Finding[];
}
