import type { Leases } from '@uncorded/api/internal';
import type { GroupEvent } from '@uncorded/group/internal';
import type { Acquirer, Holder } from './acquirer.js';
import type { LeaseEvent } from './grants.js';

/** Tells a member's waiters and holders of the events that concern them. */
export function leaseWatcher(holder: Holder, acquirer: Acquirer, leases: Leases) {
  function loseVoidLeases(): void {
    const grants = holder.copy();
    leases.lose('another group has given higher fences', ({ name, fence }) => {
      const grant = grants?.get(name);
      return grant?.fence === fence && grant.stage === 'void';
    });
  }

  return (groupEvent: GroupEvent): void => {
    const event = groupEvent as LeaseEvent | { type: 'restored' };
    switch (event.type) {
      case 'leaseOffered':
        acquirer.wakeOne(event.lease, event.ticket);
        break;
      case 'waitersDropped':
        if (event.holder === holder.id()) acquirer.wakeLine(event.lease);
        break;
      case 'leasesVoided':
        loseVoidLeases();
        break;
      case 'restored': {
        const lines = holder.copy()?.lines;
        acquirer.wakeAll((name, ticket) => !lines?.has(name, ticket));
        loseVoidLeases();
      }
    }
  };
}
