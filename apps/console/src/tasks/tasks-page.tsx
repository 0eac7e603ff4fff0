import { Alert, Button, Checkbox, Group } from '@mantine/core';
import { requestKinds, steps } from '@nross/policy';
import { Page, problemOf, Quiet, Tag, useAction, withClause } from '@nross/ui';
import { useState } from 'react';
import { client, send, type Task } from '../api/client';
import { List } from '../lists/list';
import { useMe } from '../session/me';
import { zoneName } from '../time';
import { counted, kindOptions, stepOptions, To } from '../words';
import { Due } from './due';
import { Readiness } from './readiness';
import { UnfinishedTokens } from './unfinished';

/** A list shows no warnings, so a request that has one is endorsed on its own page. Returns why it was left. */
async function endorseUnlessWarned({ id: taskId, requestId }: Task): Promise<string | undefined> {
  const { warnings = [] } = await send(
    client.GET('/requests/{requestId}', { params: { path: { requestId } } }),
  );
  if (warnings.length > 0) return `${warnings.join(' ')} Open it to decide.`;
  await send(client.POST('/tasks/{taskId}/endorse', { params: { path: { taskId } }, body: {} }));
  return undefined;
}

export function TasksPage() {
  const me = useMe();
  const [ticked, setTicked] = useState<string[]>([]);
  const [outcome, setOutcome] = useState<{ done: number; failures: string[] }>();
  const endorses = me.is('approving-officer');

  // Each request is endorsed by itself, so that one refusal does not hold up the rest.
  const endorse = useAction(async (tasks: Task[]) => {
    const failures: string[] = [];
    for (const task of tasks) {
      const whyNot = await endorseUnlessWarned(task).catch((error: unknown) => {
        const { detail, clause } = problemOf(error);
        return withClause(detail, clause);
      });
      if (whyNot) failures.push(`${task.reference} was not endorsed. ${whyNot}`);
    }
    setTicked([]);
    setOutcome({ done: tasks.length - failures.length, failures });
  });
  const batchControls = (tasks: Task[]) => {
    const open = tasks.filter(({ step }) => step === 'endorse');
    const chosen = open.filter(({ id }) => ticked.includes(id));
    return (
      open.length > 0 && (
        <Group gap="xs">
          <Button
            disabled={chosen.length === 0}
            loading={endorse.isPending}
            onClick={() => endorse.mutate(chosen)}
          >
            Endorse {chosen.length > 0 ? counted(chosen.length, 'request') : 'those selected'}
          </Button>
          <Button variant="default" onClick={() => setTicked(open.map(({ id }) => id))}>
            Select all on this page
          </Button>
        </Group>
      )
    );
  };
  const tick = ({ id, step, reference }: Task) =>
    step === 'endorse' && (
      <Checkbox
        size="md"
        aria-label={`Select ${reference}`}
        checked={ticked.includes(id)}
        onChange={({ target }) =>
          setTicked(target.checked ? [...ticked, id] : ticked.filter((other) => other !== id))
        }
      />
    );

  return (
    <Page title="My tasks" lead="What you may act on now, most urgent first.">
      <Readiness />
      <UnfinishedTokens />
      {outcome && (
        <Alert
          role="status"
          color={outcome.failures.length > 0 ? 'red' : 'navy'}
          title={`${counted(outcome.done, 'request')} endorsed`}
        >
          {outcome.failures.join(' ')}
        </Alert>
      )}
      <List
        noun="task"
        seconds={5}
        load={(query) => client.GET('/tasks', { params: { query } })}
        keyOf={({ id }) => id}
        firstSort="urgency"
        empty="Nothing is waiting for you."
        above={batchControls}
        filters={[
          { name: 'step', label: 'Step', options: stepOptions },
          { name: 'kind', label: 'Kind of request', options: kindOptions },
        ]}
        columns={[
          endorses && { label: 'Select', cell: tick },
          {
            label: 'Task',
            sort: 'step',
            cell: ({ requestId, step, about, urgent }) => (
              <>
                <To path={`/requests/${requestId}`}>
                  {steps[step].title}: {about}
                </To>{' '}
                {urgent && <Tag tone="bad">Urgent</Tag>}
              </>
            ),
          },
          {
            label: 'Request',
            sort: 'reference',
            cell: ({ kind, reference }) => (
              <>
                {requestKinds[kind].title}
                <Quiet>{reference}</Quiet>
              </>
            ),
          },
          me.isOfficer && {
            label: 'Participant',
            sort: 'participant',
            cell: ({ participantName }) => participantName,
          },
          { label: `Due (${zoneName()})`, sort: 'urgency', cell: (task) => <Due task={task} /> },
        ]}
      />
    </Page>
  );
}
