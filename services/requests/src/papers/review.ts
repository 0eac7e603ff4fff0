import { reviewSteps, roleTitles } from '@nross/policy';
import { lastDecision, type CaseFile } from './case-file';
import type { Cell, Sheet } from './sheet';

/** One step of a request's review, and who took it. It has no name while it is still to be taken. */
export interface SignOff {
  deed: string;
  capacity: string;
  name: string | undefined;
  when: string | undefined;
  note?: string | undefined;
}

/** Who approved, evaluated and endorsed the present revision. A step that the request does not have is null. */
export function reviewOf(file: CaseFile) {
  const { request, calendar } = file;
  const { channel, kind } = request;
  const steps = reviewSteps(kind, channel);
  const taken = (action: 'approve' | 'evaluate' | 'endorse') => {
    const step = lastDecision(file, action);
    return {
      name: step?.decision.by.name,
      when: step && calendar.describe(step.at),
      note: step?.decision.details.note,
    };
  };
  const correction = lastDecision(file, 'correct');
  const sender = {
    name: (correction?.decision.by ?? request.submittedBy)?.name,
    when: calendar.describe(correction?.at ?? request.submittedAt),
  };
  const onPaper = channel === 'paper';
  const approval = onPaper
    ? { name: request.approvedBy ?? undefined, when: 'On the signed paper form' }
    : taken('approve');
  const sending = {
    online: { deed: 'Prepared', capacity: roleTitles['participant-admin'], ...sender },
    treasury: { deed: 'Started', capacity: 'For BTr', ...sender },
    report: { deed: 'Reported', capacity: '', ...sender, name: sender.name ?? 'NRoSS Access' },
    clock: { deed: 'Opened', capacity: 'On the certificate’s expiry', ...sender, name: 'NRoSS Access' },
    paper: null,
  };
  return {
    sent: sending[channel],
    approved:
      onPaper || steps.includes('approve')
        ? {
            deed: 'Approved',
            capacity: onPaper && !request.signedBySignatory ? otherSigner(request) : roleTitles.signatory,
            ...approval,
          }
        : null,
    evaluated: {
      deed: 'Evaluated',
      capacity: roleTitles['user-administrator'],
      ...(steps.includes('evaluate') ? taken('evaluate') : sender),
    },
    endorsed: steps.includes('endorse')
      ? { deed: 'Endorsed', capacity: roleTitles['approving-officer'], ...taken('endorse') }
      : null,
  } satisfies Record<string, SignOff | null>;
}

function otherSigner({ kind, signedBySignatory }: CaseFile['request']): string {
  return signedBySignatory === null || kind === 'participant-onboarding'
    ? 'For the participant'
    : 'Not a listed signatory';
}

export function writeReview(sheet: Sheet, file: CaseFile): Sheet {
  const absent = file.request.status === 'open' ? 'Not yet' : 'Not given';
  const rows = Object.values<SignOff | null>(reviewOf(file))
    .filter((signOff) => signOff !== null)
    .map(({ deed, capacity, name, when, note }): Cell[] => [
      deed,
      [name ?? absent, capacity, note && `Note: ${note}`],
      when ?? '',
    ]);
  // With room for the signatures, which must not stand alone on a page.
  return sheet.keepTogether(150 + rows.length * 37).table('Approvals', { Step: 16, By: 50, When: 34 }, rows);
}

/** The review of an endorsed request, a line for each step. */
export function reviewInBrief(file: CaseFile): string {
  const { approved, evaluated, endorsed } = reviewOf(file);
  return [approved, evaluated, endorsed]
    .flatMap((signOff) =>
      signOff?.name ? `${signOff.deed} by ${signOff.name} · ${String(signOff.when)}` : [],
    )
    .join('\n');
}

export function signerOf({ name, capacity }: SignOff): Cell {
  return name ? [name, capacity, 'Signature and date'] : [capacity, 'Name, signature and date'];
}
