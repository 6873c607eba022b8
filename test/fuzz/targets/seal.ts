import assert from 'node:assert/strict';
import { DatagramCipher } from '../../../packages/links/src/encryption/datagram-cipher.js';
import { Keys } from '../../../packages/links/src/encryption/keys.js';
import type { Target } from '../target.js';

const NOW_MS = 1_700_000_000_000;

export const sealTargets: Target[] = [
  {
    name: 'sealed datagrams',
    quickCases: 300,
    prepare() {
      const keys = ['a', 'b'].map((letter) => new Keys(letter.repeat(32), 'uncorded'));
      const cipher = new DatagramCipher(keys);
      // The nonces differ between runs, but a seed still makes the same edits.
      const samples = [0, 1, 200].map((size) => cipher.encrypt(Buffer.alloc(size, 7), NOW_MS));
      return {
        samples,
        feed(input) {
          const isOpened = cipher.decrypt(input, NOW_MS) !== undefined;
          const isGenuine = samples.some((sample) => sample.equals(input));
          assert.equal(isOpened, isGenuine);
          return isOpened;
        },
      };
    },
  },
];
