import { expect, test } from '@jest/globals';
import { readSet, setNames } from '@nross/testing/histories';
import { Worker } from '@temporalio/worker';
import { workflowBundle } from './temporal.fixture';
import * as workflows from './workflows';

async function failuresOf(recordings) {
  const results = [];
  for await (const result of Worker.runReplayHistories({ workflowBundle }, recordings)) results.push(result);
  expect(results).toHaveLength(recordings.length);
  return results.flatMap(({ error }, index) =>
    error ? `${recordings[index].workflow}: ${error.message}` : [],
  );
}

test('every workflow has a history, run to its end, in the latest recorded set', () => {
  const ended = readSet(setNames().at(-1)).filter(
    ({ history }) => history.events.at(-1).workflowExecutionCompletedEventAttributes,
  );
  expect(new Set(ended.map(({ workflow }) => workflow))).toEqual(new Set(Object.keys(workflows)));
});

test('every recorded history replays on the workflows as they are built', async () => {
  for (const set of setNames())
    expect({ set, failures: await failuresOf(readSet(set)) }).toEqual({ set, failures: [] });
});

test('a history whose activities differ from the workflow’s does not replay', async () => {
  const recording = readSet(setNames().at(-1)).find(({ workflow }) => workflow === 'profileAmendment');
  const scheduled = recording.history.events.findLast((event) => event.activityTaskScheduledEventAttributes);
  scheduled.activityTaskScheduledEventAttributes.activityType.name = 'somethingElse';
  expect(await failuresOf([recording])).toEqual([expect.stringContaining('somethingElse')]);
});
