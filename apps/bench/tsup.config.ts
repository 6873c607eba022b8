import { library } from '../../tsup.base.js';

export default library({
  entry: {
    main: 'src/main.ts',
    'caller-process': 'src/calls/caller-process.ts',
    'limits-process': 'src/limits/limits-process.ts',
    'limiter-process': 'src/limiters/limiter-process.ts',
    'bare-process': 'src/http/bare-process.ts',
    'ioredis-process': 'src/redis/ioredis-process.ts',
    'plain-map-process': 'src/redis/plain-map-process.ts',
    'web-member-process': 'src/web/web-member-process.ts',
    'web-client-process': 'src/web/web-client-process.ts',
    'site-process': 'src/express/site-process.ts',
    'voter-process': 'src/atomic/voter-process.ts',
    'application-process': 'src/jobs/application-process.ts',
    'etcd-process': 'src/atomic/etcd-process.ts',
    'cache-process': 'src/caches/cache-process.ts',
    'pause-process': 'src/pauses/pause-process.ts',
    'mesh-process': 'src/mesh/mesh-process.ts',
    'load-process': 'src/load-memory/load-process.ts',
    'map-process': 'src/crdt/map-process.ts',
    'store-process': 'src/harness/store-process.ts',
    'growth-process': 'src/growth/growth-process.ts',
    'simulation-process': 'src/growth/simulation-process.ts',
    'member-process': 'src/membership/member-process.ts',
    'simulation-worker': 'src/scale/simulation-worker.ts',
  },
});
