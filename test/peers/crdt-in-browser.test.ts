import { expect, test } from 'vitest';
import { serveSite, useBrowser } from '../support/browser.js';
import { read } from '../support/workspace.js';

const openTab = useBrowser();

const html = `<!doctype html><script type="module">
  import { ORMap } from '/index.js';

  const [laptop, phone] = [new ORMap(), new ORMap()];
  phone.merge(laptop.set('draft', 'hello'));
  laptop.set('theme', 'light');
  phone.set('theme', 'dark');
  phone.delete('draft');
  phone.set('font', 'serif');

  const sent = (message) => JSON.parse(JSON.stringify(message));
  laptop.merge(sent(phone.delta(sent(laptop.summary()))));
  phone.merge(sent(laptop.delta(sent(phone.summary()))));
  window.merged = [laptop, phone].map((map) => ({
    entries: Object.fromEntries(map),
    themes: map.siblings('theme').map(({ value }) => value).sort(),
  }));
</script>`;

test('the built @uncorded/crdt merges two maps in a browser, with no bundler', async () => {
  const origin = await serveSite(({ url }, response) => {
    const isModule = url.endsWith('.js');
    response.setHeader('content-type', isModule ? 'text/javascript' : 'text/html');
    response.end(isModule ? read(`packages/crdt/dist${url}`) : html);
  });
  const { page, faults } = await openTab(origin);

  expect(faults).toEqual([]);
  const [laptop, phone] = await page.evaluate('window.merged');
  expect(laptop).toEqual({
    entries: { font: 'serif', theme: expect.stringMatching(/^(dark|light)$/) },
    themes: ['dark', 'light'],
  });
  expect(phone).toEqual(laptop);
});
