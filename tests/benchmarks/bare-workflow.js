// The peer for requests: a workflow that does nothing but take Updates and run empty activities.
import {
  allHandlersFinished,
  condition,
  defineUpdate,
  proxyActivities,
  setHandler,
} from '@temporalio/workflow';

const { nothing } = proxyActivities({ startToCloseTimeout: '15s' });

export async function bare(updates, activities) {
  let [taken, run] = [0, 0];
  setHandler(defineUpdate('step'), async () => {
    for (const share = Math.round((activities * (taken + 1)) / updates); run < share; run++) await nothing();
    taken++;
  });
  await condition(() => taken === updates && allHandlersFinished());
}
