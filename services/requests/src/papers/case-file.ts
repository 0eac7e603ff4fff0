import type { Decision, DecisionResult, Group } from '@nross/contracts';
import type { Action, BusinessCalendar } from '@nross/policy';
import type { ChangeRequest } from '../requests/request.entity';
import type { Share } from '../requests/share.entity';
import { Sheet } from './sheet';

export interface Decided<A extends Action = Action> {
  at: Date;
  decision: Decision<A>;
  result: DecisionResult;
}

/** All that one paper is written from. */
export interface CaseFile {
  title: string;
  request: ChangeRequest;
  /** For a receipt, only its user. */
  subjects: Share[];
  /** The decisions on the whole request, and on a receipt's user, earliest first. */
  decisions: Decided[];
  groups: Group[];
  functions: { code: string; name: string }[];
  /** BTr's name as the installation has it, which marks a sandbox's papers as such. */
  office: string;
  /** The SHA-256 fingerprint of the root that the gateway serves. */
  rootFingerprint: string | undefined;
  calendar: BusinessCalendar;
  now: Date;
}

export function sheetFor({ request, office, calendar, now }: CaseFile, title: string, clause: string): Sheet {
  const subtitle = `NRoSS Participant Access Rights and Authentication Policy, clause ${clause}`;
  return new Sheet({
    title,
    subtitle,
    reference: request.reference,
    office,
    printed: calendar.describe(now),
  });
}

/** The last decision of a kind. A correction cancels those that came before it. */
export function lastDecision<A extends Action>({ decisions }: CaseFile, action: A): Decided<A> | undefined {
  const last = decisions.findLast(({ decision }) => [action, 'correct'].includes(decision.action));
  return last?.decision.action === action ? (last as Decided<A>) : undefined;
}
