// oidc-provider ships no types, so these stand in for them without needing another package.

export interface Payload {
  [name: string]: unknown;
  grantId?: string | undefined;
  uid?: string | undefined;
  userCode?: string | undefined;
}

export interface OidcModelAdapter {
  /** `expiresIn` is in seconds. */
  upsert(id: string, payload: Payload, expiresIn?: number): Promise<void>;
  find(id: string): Promise<Payload | undefined>;
  findByUid(uid: string): Promise<Payload | undefined>;
  findByUserCode(userCode: string): Promise<Payload | undefined>;
  consume(id: string): Promise<void>;
  destroy(id: string): Promise<void>;
  revokeByGrantId(grantId: string): Promise<void>;
}
