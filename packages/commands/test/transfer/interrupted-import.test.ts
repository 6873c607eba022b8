import { once } from 'node:events';
import { createServer } from 'node:http';
import { MAX_BATCH_LINES, noCounts } from '@uncorded/api/internal';
import { expect, onTestFinished, test } from 'vitest';
import { exportOf, run } from '../commands.js';

const twoBatches = exportOf(Array(MAX_BATCH_LINES + 1).fill({ map: 'm', key: 'k', value: 1 }));
const result = JSON.stringify({
  counts: { ...noCounts(), written: MAX_BATCH_LINES },
  addedBytes: 0,
  newCollections: [],
  maxLineBytes: 1000,
});

const hangUp = (response) => response.destroy();
const closing = (response) => response.writeHead(503).end('{"code":"CLOSED"}');

// The requests are a probe, two checks and two writes.
test.each([
  [1, hangUp, 'UNREACHABLE', /did not answer/],
  [3, hangUp, 'UNREACHABLE', /did not answer .* Nothing was written\.$/],
  [4, hangUp, 'OUTCOME_UNKNOWN', /with 0 records .* Run it again/],
  [4, closing, 'UNREACHABLE', /with 0 records .* Run it again/],
  [5, closing, 'OUTCOME_UNKNOWN', /with 2,000 records .* Run it again/],
])('a member lost at request %i, by %o, gives %s', async (fatal, fail, code, words) => {
  let requests = 0;
  const server = createServer((request, response) => {
    request
      .resume()
      .on('end', () => (++requests === fatal ? fail(response) : response.end(result)));
  }).listen(0, '127.0.0.1');
  onTestFinished(() => server.close());
  await once(server, 'listening');
  const args = ['import', '--url', `127.0.0.1:${server.address().port}`];
  const error = await run(args, [Buffer.from(twoBatches)]).catch((it) => it);
  expect(error).toMatchObject({ code, message: expect.stringMatching(words) });
  expect(error.message).not.toContain('before you repeat it');
});
