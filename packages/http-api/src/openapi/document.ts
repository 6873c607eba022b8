import { version } from '@uncorded/member/internal';
import * as z from 'zod';
import type { Content, Route } from '../routing/route.js';
import { pathParameter } from '../routing/router.js';
import * as atomicShapes from './atomic-shapes.js';
import * as shapes from './shapes.js';

const named = { ...shapes.named, ...atomicShapes.named };

const pathDescriptions: Record<string, string> = {
  name: 'The collection, topic or lease.',
  key: 'The key or id, percent-encoded.',
};

/** OpenAPI 3.1 for the routes under `/v1`, each of which must have its `about`. */
export function openApiDocument(routes: readonly Route[], { hasToken }: { hasToken: boolean }) {
  const paths: Record<string, Record<string, object>> = {};
  for (const route of routes.filter(({ path }) => path.startsWith('/v1/'))) {
    const path = route.path.replace(pathParameter, '{$1}');
    paths[path] = { ...paths[path], [route.method.toLowerCase()]: operationOf(route) };
  }
  return {
    openapi: '3.1.0',
    info: { title: 'Uncorded', version, license: { name: 'MIT', identifier: 'MIT' } },
    security: hasToken ? [{ token: [] }] : [{}, { token: [] }],
    paths,
    components: {
      securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
      schemas: mapValues(named, jsonSchemaOf),
      responses: {
        Problem: {
          description: 'An RFC 9457 problem document.',
          content: contentOf({ 'application/problem+json': shapes.problem }),
        },
      },
    },
  };
}

function operationOf(route: Route): object {
  const { id, summary, body, reply } = route.about!;
  const { status, description, content, headers } = reply;
  return {
    operationId: id,
    summary,
    parameters: parametersOf(route),
    requestBody: body && { required: true, content: contentOf(body) },
    responses: {
      [status]: {
        description,
        content: content && contentOf(content),
        headers:
          headers && mapValues(headers, (it) => ({ description: it, schema: { type: 'string' } })),
      },
      default: { $ref: '#/components/responses/Problem' },
    },
  };
}

function parametersOf({ path, query }: Route): object[] {
  const inPath = Array.from(path.matchAll(pathParameter), ([, name]) => ({
    name,
    in: 'path',
    required: true,
    description: pathDescriptions[name!],
    schema: { type: 'string' },
  }));
  const inQuery = Object.entries(query?.shape ?? {}).map(([name, field]) => {
    const { description, ...schema } = jsonSchemaOf(field);
    return { name, in: 'query', description, schema };
  });
  return [...inPath, ...inQuery];
}

function contentOf(content: Content): object {
  return mapValues(content, (schema) => {
    const name = Object.entries(named).find(([, it]) => it === schema)?.[0];
    if (name) return { schema: { $ref: `#/components/schemas/${name}` } };
    return { schema: schema && jsonSchemaOf(schema) };
  });
}

/** The side of a schema that is on the wire, before any transform. */
function jsonSchemaOf(schema: z.core.$ZodType) {
  const { $schema: _dialect, ...rest } = z.toJSONSchema(schema, {
    io: 'input',
    unrepresentable: 'any',
  });
  return rest;
}

function mapValues<T>(record: Readonly<Record<string, T>>, map: (value: T) => unknown): object {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value)]));
}
