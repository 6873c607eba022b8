import { reply } from '../response/reply.js';
import type { Route } from '../routing/route.js';

export const metricsRoutes: Route[] = [
  {
    method: 'GET',
    path: '/metrics',
    async handle({ member, response }) {
      // A member that nobody scrapes never loads prom-client.
      const { contentType, renderMetrics } = await import('../metrics/prometheus.js');
      const text = await renderMetrics(member.stats(), member.store.limits, member.health());
      reply(response, 200, contentType, text);
    },
  },
];
