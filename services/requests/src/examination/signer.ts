import type { RequestContent, User } from '@nross/contracts';
import { isNameOf } from '@nross/policy';
import { enrolmentIn } from '../kinds/kinds';

/** B.4.5.1.3.1. A new participant's signatories are those whom its form names. */
export function isSignatory(signer: string, content: RequestContent, users: User[]): boolean {
  const enrolment = enrolmentIn(content);
  const people = enrolment?.participant ? enrolment.users : users.filter(({ status }) => status === 'active');
  return people.some((person) => person.roles.includes('signatory') && isNameOf(signer, person));
}
