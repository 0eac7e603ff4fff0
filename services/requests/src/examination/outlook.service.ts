import { Injectable } from '@nestjs/common';
import type { Change } from '@nross/contracts';
import type { Transaction } from '@nross/platform';
import { enforce, Refusal, type Verdict } from '@nross/policy';
import { functionNames, type Facts } from '../kinds/facts';
import { functionsAskedIn, kinds, recheck } from '../kinds/kinds';
import { ChangeRequest } from '../requests/request.entity';
import { isGoing, type Share } from '../requests/share.entity';
import { ExaminationService } from './examination.service';
import { isSignatory } from './signer';

/** What would come of a request if it were endorsed now. */
export interface Outlook {
  /** With only the functions that will be granted. */
  request: ChangeRequest;
  /** The names of those that will not. */
  withheld: string[];
  obstacle: Verdict;
}

/** Holds a request that is under review against the present facts, which may have changed since it was examined. */
@Injectable()
export class OutlookService {
  constructor(private readonly examination: ExaminationService) {}

  async of(request: ChangeRequest, shares: Share[]): Promise<Outlook> {
    const { kind, participantId, channel, content, approvedBy } = request;
    const asked = functionsAskedIn(content);
    const uncheckedSigner = channel === 'paper' && request.signedBySignatory === null;
    if (!isUnderReview(request, shares) || !(kinds[kind].recheck ?? asked ?? uncheckedSigner))
      return { request, withheld: [], obstacle: undefined };

    const facts = await this.examination.gather({ participantId, channel, form: { content } });
    const open = facts.groups.find(({ code }) => code === facts.participant.investorType)?.functions ?? [];
    const closed = facts.catalogue.map(({ code }) => code).filter((code) => !open.includes(code));
    const withheld = asked?.filter((code) => closed.includes(code)) ?? [];
    const verdicts = await recheck(
      content,
      facts,
      shares.map((share) => (isGoing(share) ? share : null)),
    );
    return {
      request: Object.assign(new ChangeRequest(), request, {
        withheld,
        changes: asked ? without(closed, request.changes, facts) : request.changes,
        ...(uncheckedSigner && { signedBySignatory: isSignatory(String(approvedBy), content, facts.users) }),
      }),
      withheld: functionNames(withheld, facts.catalogue),
      obstacle: verdicts.find(Boolean),
    };
  }

  /** Refuses an endorsement that the facts no longer allow, and otherwise records what is endorsed. */
  async confirm(request: ChangeRequest, shares: Share[], { db }: Transaction): Promise<void> {
    const { request: endorsed, obstacle } = await this.of(request, shares);
    // The endorser has no form whose fields could be blamed.
    enforce(
      obstacle &&
        new Refusal(obstacle.problem.code, obstacle.message, {
          ...(obstacle.problem.clause && { clause: obstacle.problem.clause }),
          remedy: 'The facts have changed since it was submitted. Return it for correction, or reject it.',
        }),
    );
    const { changes, withheld, signedBySignatory } = endorsed;
    await db.update(ChangeRequest, request.id, { changes, signedBySignatory, withheld: withheld ?? [] });
  }
}

/** One that was endorsed before `withheld` was recorded shows it by being carried out, or by its new usernames. */
export function isUnderReview(
  { kind, status, stop, withheld, carriedOut }: ChangeRequest,
  shares: Share[],
): boolean {
  const enrolled = kinds[kind].enrols !== null && shares.some(({ username }) => username);
  return status === 'open' && !stop && withheld === null && !carriedOut && !enrolled;
}

function without(codes: string[], changes: Change[], { catalogue }: Facts): Change[] {
  const kept = catalogue.filter(({ code }) => !codes.includes(code)).map(({ name }) => name);
  const names = functionNames(codes, catalogue).filter((name) => !kept.includes(name));
  // A name may itself hold a comma, so the list cannot be split.
  const drop = (list: string, name: string) => `, ${list}, `.replace(`, ${name}, `, ', ').slice(2, -2);
  return changes.map((change) =>
    change.field === 'Functions' ? { ...change, after: names.reduce(drop, change.after) } : change,
  );
}
