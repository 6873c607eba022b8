/** An ARN is `arn:partition:service:region:account:resource`. */
export function placeOf(arn: string): { region: string | undefined; account: string | undefined } {
  const [, , , region, account] = arn.split(':');
  return { region: region || undefined, account };
}
