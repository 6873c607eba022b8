import { describe } from 'vitest';
import { useBrowser } from '../support/browser.js';
import { accessTests } from './dashboard/access.js';
import { healthTests } from './dashboard/health.js';
import { kindTests } from './dashboard/kinds.js';
import { outageTests } from './dashboard/outages.js';
import { placeTests } from './dashboard/places.js';
import { valueTests } from './dashboard/values.js';

// One file, so that they share one browser.
const openTab = useBrowser();

describe('health', () => healthTests(openTab));
describe('outages', () => outageTests(openTab));
describe('access', () => accessTests(openTab));
describe('places', () => placeTests(openTab));
describe('values', () => valueTests(openTab));
describe('kinds', () => kindTests(openTab));
