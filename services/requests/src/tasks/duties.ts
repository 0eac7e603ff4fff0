import type { Transaction } from '@nross/platform';
import { barredFrom, enforce, notBarred, stepRules, type Duty } from '@nross/policy';
import { ChangeRequest, lockRequest } from '../requests/request.entity';
import { Task } from './task.entity';

/**
 * Binds a person to one duty on a request, and bars them from its open tasks of any other. The users of a batch
 * are served side by side, by workflows that know nothing of each other, so this comes before the decision.
 */
export async function takeDuty(
  requestId: string,
  person: { id: string },
  duty: Duty,
  tx: Transaction,
): Promise<void> {
  const { duties, channel } = await lockRequest(requestId, tx);
  enforce(notBarred(person, barredFrom(duty, { duties, subjects: [] })));
  const taken = { [person.id]: duty };
  await tx.db.update(ChangeRequest, requestId, { duties: { ...duties, ...taken } });

  for (const { id, step, barred } of await tx.db.findBy(Task, { requestId, status: 'open' })) {
    const bar = barredFrom(stepRules(step, channel).duty, { duties: taken, subjects: [] });
    if (bar[person.id]) await tx.db.update(Task, id, { barred: { ...bar, ...barred } });
  }
}
