import { Button, Group, Stack } from '@mantine/core';
import type { Action } from '@nross/policy';
import { DialogButton, Quiet } from '@nross/ui';
import type { ComponentType } from 'react';
import { Link } from 'react-router';
import type { Task } from '../api/client';
import { Warnings } from './warnings';
import {
  ApplicationPasswordForm,
  confirmation,
  RejectForm,
  ReturnForm,
  type TaskFormProps,
} from './decision-forms';
import { HandOverForm, PickupForm } from './pickup-forms';
import { IssuingDesk } from './issuing-desk';

/** Evaluation has a card of its own on the request's page, and a correction has a page. */
const dialogs: Record<
  Exclude<Action, 'evaluate' | 'correct'>,
  [label: string, form: ComponentType<TaskFormProps>]
> = {
  approve: [
    'Approve',
    confirmation(
      'approve',
      'Approve and send to BTr',
      'You approve this request for your institution. BTr evaluates it next.',
    ),
  ],
  endorse: [
    'Endorse',
    confirmation('endorse', 'Endorse', 'You endorse this request, and BTr carries it out.'),
  ],
  'application-password': ['Create password', ApplicationPasswordForm],
  issue: ['Personalise token', IssuingDesk],
  'hand-over': ['Hand over', HandOverForm],
  'book-pickup': ['Book pickup', PickupForm],
  revoke: [
    'Revoke',
    confirmation(
      'revoke',
      'Revoke now',
      'Access ends at once. A revocation cannot be undone (Policy B.4.5.3).',
    ),
  ],
  'create-group': [
    'Put into effect',
    confirmation(
      'create-group',
      'Put into effect',
      'A function that leaves the group leaves its users at once.',
    ),
  ],
  'no-show': [
    'Nobody came',
    confirmation('no-show', 'Record that nobody came', 'The participant will be asked to book another time.'),
  ],
  return: ['Return for correction', ReturnForm],
  reject: ['Reject', RejectForm],
};

/** What this person may do with a task, the task's own step first. */
export function TaskActions({ task }: { task: Task }) {
  const { step, about, requestId, whyNot } = task;
  const actions = task.actions.toSorted((a, b) => Number(b === step) - Number(a === step));
  return (
    <Group gap={6}>
      {actions.map((action) => {
        if (action === 'evaluate') return null;
        if (action === 'correct') {
          return (
            <Button key={action} component={Link} to={`/requests/${requestId}/correct`}>
              Correct and submit again
            </Button>
          );
        }
        const [label, Form] = dialogs[action];
        const own = action === step;
        return (
          <DialogButton
            key={action}
            label={action === 'book-pickup' && !own ? 'Move pickup' : label}
            about={about}
            variant={own ? 'filled' : 'default'}
          >
            {(close) => (
              <Stack>
                <Warnings requestId={requestId} />
                <Form task={task} onDone={close} />
              </Stack>
            )}
          </DialogButton>
        );
      })}
      {whyNot && <Quiet>{whyNot}</Quiet>}
    </Group>
  );
}
