import {
  allOperations,
  type Content,
  type Operation,
  problem,
  type Shape,
} from '@uncorded/api/internal';
import { version } from '@uncorded/member/internal';
import { pathParameter } from '../routing/router.js';

const pathDescriptions: Record<string, string> = {
  name: 'The collection, topic, lease or limiter.',
  key: 'The key or id, percent-encoded.',
};

/** OpenAPI 3.1 for the table of operations. */
export function openApiDocument({ hasToken }: { hasToken: boolean }) {
  const schemas: Record<string, object> = {};
  const schemaOf = ({ name, schema }: Shape) => {
    if (!name) return schema;
    schemas[name] = schema;
    return { $ref: `#/components/schemas/${name}` };
  };
  const contentOf = (content: Content) =>
    mapValues(content, (shape) => ({ schema: shape && schemaOf(shape) }));

  const paths: Record<string, Record<string, object>> = {};
  for (const operation of allOperations) {
    const { id, summary, method, body, output } = operation;
    const { status, description, content, headers } = output;
    const path = operation.path.replace(pathParameter, '{$1}');
    paths[path] ??= {};
    paths[path][method.toLowerCase()] = {
      operationId: id,
      summary,
      parameters: parametersOf(operation),
      requestBody: body && { required: true, content: contentOf(body) },
      responses: {
        [status]: {
          description,
          content: content && contentOf(content),
          headers:
            headers &&
            mapValues(headers, (it) => ({ description: it, schema: { type: 'string' } })),
        },
        default: { $ref: '#/components/responses/Problem' },
      },
    };
  }
  return {
    openapi: '3.1.0',
    info: { title: 'Uncorded', version, license: { name: 'MIT', identifier: 'MIT' } },
    security: hasToken ? [{ token: [] }] : [{}, { token: [] }],
    paths,
    components: {
      securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
      schemas,
      responses: {
        Problem: {
          description: 'An RFC 9457 problem document.',
          content: contentOf({ 'application/problem+json': problem }),
        },
      },
    },
  };
}

function parametersOf({ path, fields }: Operation): object[] {
  const inPath = Array.from(path.matchAll(pathParameter), ([, name]) => ({
    name,
    in: 'path',
    required: true,
    description: pathDescriptions[name!],
    schema: { type: 'string' },
  }));
  const inQuery = Object.entries(fields).map(([name, { description, isRequired, choices }]) => ({
    name,
    in: 'query',
    required: isRequired,
    description,
    schema: { type: 'string', enum: choices },
  }));
  return [...inPath, ...inQuery];
}

function mapValues<T>(record: Readonly<Record<string, T>>, map: (value: T) => unknown): object {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value)]));
}
