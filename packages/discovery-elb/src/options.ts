import { DiscoveryError } from '@uncorded/discovery';
import { checkOptionNames } from '@uncorded/error/internal';
import { placeOf } from './arn.js';

export type ElbOptions = (
  | { /** A classic load balancer. */ elbName: string; targetGroupArn?: undefined }
  | { /** A target group of an ALB or NLB. */ targetGroupArn: string; elbName?: undefined }
) & {
  /** Default: that of `targetGroupArn`, or else the SDK's, from `AWS_REGION` or the shared configuration. */
  region?: string;
  /** The members' port, not the one that the load balancer forwards to. Default 8199. */
  port?: number;
  /** Says that every member is on `port` of its host, although the targets' ports look dynamic. */
  fixedPort?: boolean;
  /** Milliseconds between polls. Default 5,000. */
  interval?: number;
  /** Milliseconds that a poll may take. Default 15,000. */
  timeout?: number;
  /** Lists only targets that pass their health check. Leave it off if that check is `/readyz`. */
  healthyOnly?: boolean;
};

export interface Settings {
  balancer: { elbName: string } | { targetGroupArn: string };
  region: string | undefined;
  port: number;
  fixedPort: boolean;
  healthyOnly: boolean;
}

const OPTIONS = 'elbName targetGroupArn region port fixedPort interval timeout healthyOnly'.split(
  ' ',
);
const DEFAULT_PORT = 8199;
const MAX_PORT = 65_535;

/** Takes numbers and booleans as text too, since options often come from the environment. */
export function parseOptions(options: ElbOptions): Settings {
  if (typeof options !== 'object' || options === null) throw oneBalancer();
  checkOptionNames(options, OPTIONS, DiscoveryError);

  const port = Number(text('port', options.port, /^\d+$/, 'give a number.') ?? DEFAULT_PORT);
  if (port < 1 || port > MAX_PORT) throw invalid('port', `give a number from 1 to ${MAX_PORT}.`);
  const balancer = balancerOf(options);
  const region = text('region', options.region, /^[a-z\d-]+$/, 'give a region such as us-east-1.');
  const arnRegion =
    'targetGroupArn' in balancer ? placeOf(balancer.targetGroupArn).region : undefined;
  return {
    balancer,
    region: region ?? arnRegion,
    port,
    fixedPort: flag('fixedPort', options.fixedPort),
    healthyOnly: flag('healthyOnly', options.healthyOnly),
  };
}

function balancerOf(options: ElbOptions): Settings['balancer'] {
  const elbName = text(
    'elbName',
    options.elbName,
    /^[\w-]+$/,
    'give the name of a classic load balancer, not its DNS name or an ARN.',
  );
  const targetGroupArn = text(
    'targetGroupArn',
    options.targetGroupArn,
    /^arn:[\w:-]+:targetgroup\/[\w/-]+$/,
    'give the ARN of a target group, not that of its load balancer.',
  );
  if (elbName && !targetGroupArn) return { elbName };
  if (targetGroupArn && !elbName) return { targetGroupArn };
  throw oneBalancer();
}

function flag(option: string, value: unknown): boolean {
  return text(option, value, /^(true|false)$/i, 'give true or false.')?.toLowerCase() === 'true';
}

function text(option: string, value: unknown, form: RegExp, advice: string): string | undefined {
  if (value === undefined || value === null) return undefined;
  const written = String(value).trim();
  if (typeof value === 'object' || !form.test(written)) throw invalid(option, advice);
  return written;
}

function oneBalancer(): DiscoveryError {
  return invalid('elbName', 'give either elbName (classic) or targetGroupArn (ALB or NLB).');
}

function invalid(option: string, advice: string): DiscoveryError {
  return new DiscoveryError('INVALID_OPTION', `Invalid discovery option ${option}: ${advice}`);
}
