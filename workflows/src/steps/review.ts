import type { RequestFacts } from '@nross/contracts';
import { reviewSteps, type RequestKind, type Step } from '@nross/policy';
import { patched } from '@temporalio/workflow';
import { Ended } from '../procedure/refusals';
import { runProcedure, waitFor } from '../procedure/running';
import { identity, origin, requests } from '../procedure/services';

export type RequestWorkflow<K extends RequestKind> = ((requestId: string) => Promise<void>) & { kind: K };

/** Defines the workflow of a kind of request: its review, and then what it does once it is endorsed. */
export function onceEndorsed<K extends RequestKind>(
  kind: K,
  carryOut: (request: RequestFacts<K>) => Promise<unknown>,
): RequestWorkflow<K> {
  const workflow = (requestId: string) =>
    runProcedure(requestId, null, { requestId, actor: null }, async () => {
      const read = async () => (await requests.readDossier({ requestId, kind })) as RequestFacts<K>;
      const { channel, correlationId } = await read();
      origin.correlationId = correlationId;
      await review(requestId, reviewSteps(kind, channel));
      await carryOut(await read());
    });
  return Object.assign(workflow, { kind });
}

/** A correction starts the review over, so earlier approvals no longer count. */
async function review(requestId: string, steps: Step[]): Promise<void> {
  for (const step of steps) {
    const decision = await waitFor(step);
    if (decision.action === 'reject') {
      const { reason, falseAlarm } = decision.details;
      // Recording the decision lifts the blocks, user by user. This would lift those that must stay too.
      if (falseAlarm && step !== 'approve' && !patched('false-alarm-by-user'))
        await identity.liftBlocks({ requestId });
      throw new Ended({ outcome: 'rejected', reason });
    }
    if (decision.action === 'return') {
      await waitFor('correct');
      return review(requestId, steps);
    }
  }
}
