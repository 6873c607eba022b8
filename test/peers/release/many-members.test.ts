import { test } from 'vitest';
import { agreed, startCluster } from '../../support/versions.js';

test('more members of both versions than a short list holds link up and agree', async () => {
  const versions = Array.from({ length: 12 }, (_, at) => (at % 3 === 1 ? 'released' : 'current'));
  const members = await startCluster(versions);
  await members[11].run((db) => void db.createMap('map').set('key', 1));
  await agreed(members);
  await Promise.all(members.map((member) => member.close()));
});
