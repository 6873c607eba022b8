import { openApiDocument } from '../openapi/document.js';
import { noQuery } from '../request/queries.js';
import { reply } from '../response/reply.js';
import { json, type Route, route } from '../routing/route.js';

/** The routes, and one more that describes them all. */
export function withOpenApi(routes: readonly Route[]): Route[] {
  const all: Route[] = [
    ...routes,
    route({
      method: 'GET',
      path: '/v1/openapi.json',
      query: noQuery,
      about: {
        id: 'getOpenApi',
        summary: 'Describe the API',
        reply: { status: 200, description: 'This document.', content: json(undefined) },
      },
      handle({ member, response }) {
        const document = openApiDocument(all, { hasToken: member.token !== undefined });
        reply(response, 200, 'application/json', JSON.stringify(document));
      },
    }),
  ];
  return all;
}
