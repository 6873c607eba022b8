import { StoreError } from '@uncorded/store';
import { expect, test, vi } from 'vitest';
import { startApi } from './api.js';

test('a write that a cut-off member cannot confirm says so, and does not blame the disk', async () => {
  const api = await startApi();
  vi.spyOn(api.store, 'flush').mockRejectedValue(new StoreError('CUT_OFF', 'It is cut off.'));
  const reply = await api.call('DELETE', '/v1/maps/m/key?peers=all');
  expect(reply).toMatchObject({ status: 504, json: { code: 'CUT_OFF' } });
});
