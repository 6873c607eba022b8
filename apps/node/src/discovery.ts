import { dnsDiscovery, staticDiscovery } from '@uncorded/discovery';
import { elbDiscovery } from '@uncorded/discovery-elb';

/** The built-in emitters for the `discovery` option. */
export const discovery = { static: staticDiscovery, dns: dnsDiscovery, elb: elbDiscovery };
