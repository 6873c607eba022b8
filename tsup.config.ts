import { library } from './tsup.base.js';

// The `uncorded` package. One build with shared chunks, so that a class is the same class under
// every subpath. The paths in tsconfig.json lead to the sources; `dependencies` stay outside.
const entry = {
  index: 'src/index.ts',
  crdt: 'packages/crdt/src/index.ts',
  discovery: 'packages/discovery/src/index.ts',
  'discovery-elb': 'packages/discovery-elb/src/index.ts',
  'storage-level': 'packages/storage-level/src/index.ts',
  store: 'packages/store/src/index.ts',
  swim: 'packages/swim/src/index.ts',
  transport: 'packages/transport/src/index.ts',
  'transport-conformance': 'packages/transport/src/conformance/index.ts',
  'transport-simulation': 'packages/transport/src/simulation/index.ts',
  'transport-udp': 'packages/transport-udp/src/index.ts',
  'transport-http': 'packages/transport-http/src/index.ts',
};

export default library({
  entry: { ...entry, cli: 'apps/node/src/cli.ts' },
  dts: { entry },
  splitting: true,
});
