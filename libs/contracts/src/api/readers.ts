import { officerRoles } from '@nross/policy';

/** Those who see the administration of a participant: its own administrators, and BTr. */
export const administrators = ['participant-admin', 'signatory', ...officerRoles] as const;
