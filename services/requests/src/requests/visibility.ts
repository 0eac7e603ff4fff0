import { isOfficer, isUndisclosed, maySee, requestKindNames, requestKinds, type Person } from '@nross/policy';
import type { ChangeRequest } from './request.entity';

export function isVisibleTo(person: Person, request: ChangeRequest): boolean {
  return maySee(person, request.participantId) && (isOfficer(person) || !isUndisclosed(request));
}

const advisedByLetter = requestKindNames.filter((kind) => requestKinds[kind].advisedByLetter);

/** The opposite of the policy's `isUndisclosed`, for lists and counts over requests `r`. */
export const disclosedSql = `(r.channel <> 'treasury' OR r.carried_out OR r.kind NOT IN ('${advisedByLetter.join("', '")}'))`;
