/** What tells the routes of maps from those of session maps. */
export interface KeyedFamily {
  readonly kind: 'map' | 'session-map';
  /** For the OpenAPI document's summaries. */
  readonly noun: string;
  /** What follows `/v1/`. */
  readonly segment: string;
  /** OpenAPI's operation ids, from which generated clients name their calls. */
  readonly ids: Record<'list' | 'get' | 'set' | 'delete' | 'keysBy' | 'deleteBy', string>;
}
