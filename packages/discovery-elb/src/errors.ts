import { DiscoveryError } from '@uncorded/discovery';

const DENIED = /^(AccessDenied|UnauthorizedOperation)/;
const THROTTLED = /^(Throttling|RequestLimitExceeded|TooManyRequests)/;
const NOT_FOUND = /^(LoadBalancer|AccessPoint|TargetGroup)NotFound/;
const BAD_CREDENTIALS =
  /^(CredentialsProviderError|AuthFailure|ExpiredToken|InvalidClientTokenId|SignatureDoesNotMatch)/;
const MAX_DETAIL_LENGTH = 300;

/** Says why `action`, named as IAM names it, failed for `source`, and what to do. */
export function explain(cause: unknown, action: string, source: string): DiscoveryError {
  const error = cause instanceof Error ? cause : new Error(String(cause));
  const [code, advice] = diagnose(error, action);
  const detail = error.message || (error as NodeJS.ErrnoException).code || '';
  const said = `${error.name}: ${detail.split('\n')[0]!.slice(0, MAX_DETAIL_LENGTH)}`;
  return new DiscoveryError(code, `${action} failed for ${source} (${said}). ${advice}`, { cause });
}

function diagnose({ name, message }: Error, action: string): [code: string, advice: string] {
  if (DENIED.test(name)) {
    return ['AWS_ACCESS_DENIED', `Allow the IAM action ${action} on the resource "*".`];
  }
  if (THROTTLED.test(name)) return ['AWS_THROTTLED', 'If this lasts, raise the interval.'];
  if (NOT_FOUND.test(name)) {
    const advice = 'Check its name and region. An ALB or NLB is given by targetGroupArn.';
    return ['AWS_NOT_FOUND', advice];
  }
  if (BAD_CREDENTIALS.test(name)) {
    return ['AWS_CREDENTIALS', 'Give the process an IAM role, or valid AWS credentials.'];
  }
  if (message === 'Region is missing') {
    return ['AWS_NO_REGION', 'Give the option region, or set AWS_REGION.'];
  }
  return ['AWS_FAILED', 'Check that this host can reach the AWS API.'];
}
