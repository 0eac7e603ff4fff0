import type { ServiceDefinition } from '@nross/platform';
import { AuditLog } from './audit-log';
import { Entry } from './entry.entity';
import { Proofs } from './proofs';

export { migrations } from './migrations';

export const audit: ServiceDefinition = {
  name: 'audit',
  entities: [Entry],
  providers: [AuditLog, Proofs],
};
