import { requestWorkflowId, type Cause, type Dossier, type Subject } from '@nross/contracts';
import { reviewSteps, type RequestKind, type Step } from '@nross/policy';
import { executeChild } from '@temporalio/workflow';
import { Desk } from '../desk';
import { Ended } from '../refusals';
import { correlation, identity, requests } from '../services';

/** Runs a request: its review, and then what its kind does once it is endorsed. */
export function onceEndorsed<K extends RequestKind>(
  kind: K,
  requestId: string,
  carryOut: (request: Dossier<K>, desk: Desk) => Promise<unknown>,
): Promise<void> {
  const desk = new Desk(requestId, null, { requestId, actor: null });
  return desk.run(async () => {
    const read = async () => (await requests.readDossier({ requestId, kind })) as Dossier<K>;
    const { channel, correlationId } = await read();
    correlation.id = correlationId;
    await review(desk, reviewSteps(kind, channel));
    await carryOut(await read(), desk);
  });
}

/** A correction starts the review over, so earlier approvals no longer count. */
async function review(desk: Desk, steps: Step[]): Promise<void> {
  for (const step of steps) {
    const decision = await desk.waitFor(step);
    if (decision.action === 'reject') {
      const { reason, falseAlarm } = decision.details;
      if (falseAlarm && step !== 'approve')
        await identity.liftBlocks({ requestId: desk.requestId, cause: desk.cause });
      throw new Ended({ outcome: 'rejected', reason });
    }
    if (decision.action === 'return') {
      await desk.waitFor('correct');
      return review(desk, steps);
    }
  }
}

/** One user's part of a request. */
export type Part<T = unknown> = T &
  Subject & { requestId: string; participantId: string; cause: Cause; correlationId: string | undefined };

/** Gives each user a workflow of their own, so that each is served, and may end, apart from the others. */
export function forEachUser<T>(
  { id: requestId, participantId, subjects, finished }: Dossier,
  desk: Desk,
  workflow: (part: Part<T>) => Promise<void>,
  particulars: T[],
): Promise<void> {
  const common = { requestId, participantId, cause: desk.cause, correlationId: correlation.id };
  const children = subjects
    .map((subject, index) => ({ ...(particulars[index] as T), ...subject, ...common }))
    .filter(({ userId }) => !finished.includes(userId))
    .map((part) =>
      executeChild(workflow, { workflowId: requestWorkflowId(requestId, part.userId), args: [part] }),
    );
  return desk.waitOn(Promise.all(children));
}

export function forUser(
  { requestId, userId, cause, correlationId }: Part,
  work: (desk: Desk) => Promise<unknown>,
): Promise<void> {
  correlation.id = correlationId;
  const desk = new Desk(requestId, userId, cause);
  return desk.run(() => work(desk));
}
