import { DiscoveryError } from '@uncorded/discovery';
import { type ErrorCode, messageOf } from '@uncorded/error';
import { isError } from '@uncorded/error/internal';
import { placeOf } from './arn.js';

const DENIED = /^(AccessDenied|UnauthorizedOperation)/;
const THROTTLED = /^(Throttling|RequestLimitExceeded|TooManyRequests)/;
const NOT_FOUND = /^(LoadBalancer|AccessPoint|TargetGroup)NotFound/;
const BAD_CREDENTIALS =
  /^(CredentialsProviderError|AuthFailure|ExpiredToken|InvalidClientTokenId|UnrecognizedClient|IncompleteSignature|SignatureDoesNotMatch)/;
const UNTIMELY = /^Request(Expired|InTheFuture|TimeTooSkewed)/;
/** AWS gives clock skew and a wrong key one error name, so only the message tells them apart. */
const UNTIMELY_SIGNATURE = /^Signature (expired|not yet current)/;
const MAX_DETAIL_LENGTH = 300;

export interface Call {
  /** As IAM names it. */
  action: string;
  source: string;
  region: string | undefined;
  targetGroupArn: string | undefined;
}

type SdkError = Error & { $metadata?: { httpStatusCode?: number } };

/** Says why a call failed, and what to do. */
export function explain(cause: unknown, call: Call): DiscoveryError {
  const error = isError(cause) ? cause : new Error(String(cause));
  const [code, advice] = diagnose(error, call);
  const said = `${error.name}: ${messageOf(error).split('\n')[0]!.slice(0, MAX_DETAIL_LENGTH)}`;
  const message = `${call.action} failed for ${call.source} (${said}). ${advice}`;
  return new DiscoveryError(code, message, { cause });
}

function diagnose(error: SdkError, call: Call): [code: ErrorCode, advice: string] {
  const { name, message } = error;
  if (DENIED.test(name)) {
    return ['AWS_ACCESS_DENIED', `Allow the IAM action ${call.action} on the resource "*".`];
  }
  if (THROTTLED.test(name)) return ['AWS_THROTTLED', 'If this lasts, raise the interval.'];
  if (NOT_FOUND.test(name)) {
    const advice = 'Check its name and region. An ALB or NLB is given by targetGroupArn.';
    return ['AWS_NOT_FOUND', advice];
  }
  // AWS calls an ARN invalid when it belongs to another region or account.
  if (name === 'ValidationError' && call.targetGroupArn) {
    return ['AWS_NOT_FOUND', adviseOnArn(call.targetGroupArn, call.region)];
  }
  if (UNTIMELY.test(name) || UNTIMELY_SIGNATURE.test(message)) {
    const advice = "Set this host's clock. If it is right, renew the temporary credentials.";
    return ['AWS_CLOCK_SKEW', advice];
  }
  if (BAD_CREDENTIALS.test(name)) {
    return ['AWS_CREDENTIALS', 'Give the process an IAM role, or valid AWS credentials.'];
  }
  if (message === 'Region is missing') {
    return ['AWS_NO_REGION', 'Give the option region, or set AWS_REGION.'];
  }
  const status = error.$metadata?.httpStatusCode ?? 0;
  if (status >= 500) return ['AWS_FAILED', 'The fault is on the side of AWS, or of a proxy.'];
  if (status >= 400) return ['AWS_FAILED', 'AWS refused the call, or a proxy did.'];
  return ['AWS_FAILED', 'Check the region, and that this host can reach the AWS API.'];
}

function adviseOnArn(arn: string, askedRegion: string | undefined): string {
  const { region, account } = placeOf(arn);
  return region && region !== askedRegion
    ? `The ARN is in ${region}, but the option region is ${askedRegion}. Leave that option out.`
    : `Check the ARN, and that the credentials are those of the account ${account}.`;
}
