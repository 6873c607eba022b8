import { keyedRoutes } from './keyed.js';

export const mapRoutes = keyedRoutes({
  kind: 'map',
  noun: 'map',
  segment: 'maps',
  ids: {
    list: 'listMap',
    get: 'getValue',
    set: 'setValue',
    delete: 'deleteValue',
    keysBy: 'findKeys',
    deleteBy: 'deleteValues',
  },
});
