import { once } from 'node:events';
import { createServer } from 'node:http';
import { devNull } from 'node:os';
import { text } from 'node:stream/consumers';
import { onTestFinished, vi } from 'vitest';

/**
 * Points the SDK at `endpoint` alone, whatever AWS settings the machine has. Never undone, since
 * a poll may still be in flight when its test ends.
 */
export function useEndpoint(endpoint: string) {
  for (const name in process.env) if (name.startsWith('AWS_')) vi.stubEnv(name, undefined);
  const settings = {
    AWS_ENDPOINT_URL: endpoint,
    AWS_ACCESS_KEY_ID: 'dummy',
    AWS_SECRET_ACCESS_KEY: 'dummy',
    AWS_EC2_METADATA_DISABLED: 'true',
    AWS_CONFIG_FILE: devNull,
    AWS_SHARED_CREDENTIALS_FILE: devNull,
    AWS_REGION: 'us-east-1',
    AWS_MAX_ATTEMPTS: '1',
    AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: 'true',
  };
  for (const [name, value] of Object.entries(settings)) vi.stubEnv(name, value);
}

const tag = (name, ...content) => `<${name}>${content.flat().join('')}</${name}>`;
const result = (action, list) => tag(`${action}Response`, tag(`${action}Result`, list));

function failure(action, status, code, message = 'No.') {
  const error = tag('Error', tag('Code', code), tag('Message', message));
  const isEc2 = action === 'DescribeInstances';
  return [status, isEc2 ? tag('Response', tag('Errors', error)) : tag('ErrorResponse', error)];
}

/**
 * A target is `{ id, port?, ip?, healthy?, state? }`. EC2 knows those with an `ip` or a `state`.
 * `faults` maps an action to `[status, code, message?]`, 'blank' or 'silence', or a function that
 * gives one.
 */
export async function mockAws(targets = []) {
  const aws = { targets, faults: {}, calls: [], pageSize: 1_000 };
  const members = (describe) => aws.targets.map((target) => tag('member', describe(target)));

  const actions = {
    DescribeInstanceHealth() {
      const states = members(({ id, healthy }) => [
        tag('InstanceId', id),
        tag('State', healthy ? 'InService' : 'OutOfService'),
      ]);
      return [200, result('DescribeInstanceHealth', tag('InstanceStates', states))];
    },
    DescribeTargetHealth() {
      const states = members(({ id, port = 80, healthy }) => [
        tag('Target', tag('Id', id), tag('Port', port)),
        tag('TargetHealth', tag('State', healthy ? 'healthy' : 'initial')),
      ]);
      return [200, result('DescribeTargetHealth', tag('TargetHealthDescriptions', states))];
    },
    DescribeInstances(query) {
      const ids = [...query]
        .filter(([key]) => key.startsWith('Filter.1.Value.'))
        .map(([, id]) => id);
      if (query.get('Filter.1.Name') !== 'instance-id' || ids.length === 0 || ids.length > 200) {
        return failure('DescribeInstances', 400, 'InvalidParameterValue');
      }
      const known = aws.targets.filter(({ id, ip, state }) => ids.includes(id) && (ip || state));
      const start = Number(query.get('NextToken'));
      const end = start + aws.pageSize;
      const instances = known
        .slice(start, end)
        .map(({ ip, state = 'running' }) =>
          tag(
            'item',
            ip ? tag('privateIpAddress', ip) : '',
            tag('instanceState', tag('name', state)),
          ),
        );
      const reservations = [];
      while (instances.length > 0) {
        reservations.push(tag('item', tag('instancesSet', instances.splice(0, 2))));
      }
      const token = end < known.length ? tag('nextToken', end) : '';
      return [200, tag('DescribeInstancesResponse', tag('reservationSet', reservations), token)];
    },
  };

  const server = createServer(async (request, response) => {
    const query = new URLSearchParams(await text(request).catch(() => ''));
    const action = query.get('Action');
    if (!action) return;
    aws.calls.push({ ...Object.fromEntries(query), signature: request.headers.authorization });
    const planned = aws.faults[action];
    const fault = typeof planned === 'function' ? planned(query) : planned;
    if (fault === 'silence') return;
    if (fault === 'blank') return void response.end();
    const [status, body] = fault ? failure(action, ...fault) : actions[action](query);
    response.writeHead(status, { 'content-type': 'text/xml' }).end(body);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  useEndpoint(`http://127.0.0.1:${server.address().port}`);
  return aws;
}
