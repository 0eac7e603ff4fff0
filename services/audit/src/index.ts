import type { ServiceDefinition } from '@nross/platform';
import { AuditLog } from './audit-log';
import { Entry } from './entry.entity';
import { migrations } from './migrations';
import { Proofs } from './proofs';

export const audit: ServiceDefinition = {
  name: 'audit',
  migrations,
  entities: [Entry],
  providers: [AuditLog, Proofs],
};
