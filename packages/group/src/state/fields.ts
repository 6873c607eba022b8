import { heap } from '@uncorded/store/internal';
import * as z from 'zod';

export const count = z.int().nonnegative();
export const time = z.number().nonnegative();
/** Text that the state keeps. A slice would keep its frame alive, and V8 compares slices many times slower. */
export const keptText = z.string().overwrite(heap.copyOfDecoded);
