import { Checkbox, Radio, Stack } from '@mantine/core';
import { endangersKey, fullName, removesUser } from '@nross/policy';
import { Card, Loaded, withClause } from '@nross/ui';
import type { ReactNode } from 'react';
import { useProfile } from '../api/reads';
import { grounds } from '../words';
import type { User } from '../api/client';
import { groundsFor, requestInTheWay, whyNotFor } from './circumstances';
import type { ContentDraft, FieldsProps } from './draft';
import { functionOptions, functionsOfGroup, Ticks } from './ticks';

interface Props extends FieldsProps {
  /** The fields that start afresh when another user is chosen. */
  afresh?: Omit<ContentDraft, 'kind'>;
  children?: ReactNode;
}

function effectOf(ground: string): string | undefined {
  if (endangersKey(ground)) return 'The e-token is blocked as soon as you submit.';
  return removesUser(ground) && ground !== 'terminated'
    ? 'Access goes on until BTr revokes the certificate. You can stop it at once, on the user’s page.'
    : undefined;
}

/** The ground, where the kind has one, and then the users. Those who do not qualify are shown with the reason. */
export function UserFields({ form, circumstances, rules, requestId, afresh, children }: Props) {
  const { kind, ground, userId, userIds } = form.values.content;
  const offered = groundsFor(rules, circumstances);
  const Choice = userIds ? Checkbox : Radio;
  const wish = { kind, ground: ground || undefined, requestId };
  const noteOn = (user: User) => {
    const first = requestInTheWay(user, wish, 'takes-over', circumstances.claimed);
    return first ? `This takes the place of ${first.reference} for this user.` : rules.note?.(user);
  };
  const choices = circumstances.users
    .map((user) => ({
      user,
      problem: whyNotFor(user, rules, wish, circumstances)?.problem,
    }))
    .sort((a, b) => Number(Boolean(a.problem)) - Number(Boolean(b.problem)))
    .map(({ user, problem }) => (
      <Choice
        key={user.id}
        value={user.id}
        label={`${fullName(user)} (${user.username})`}
        // One who is chosen already must stay within reach, to be unticked.
        disabled={Boolean(problem) && user.id !== userId && !userIds?.includes(user.id)}
        description={problem ? withClause(problem.detail, problem.clause) : noteOn(user)}
      />
    ));
  const list = (
    <Stack gap="sm" mt={6}>
      {choices}
    </Stack>
  );

  return (
    <Card title="What is asked for">
      {offered && (
        <Radio.Group label="Why?" {...form.getInputProps('content.ground')}>
          <Stack gap="xs" mt={6}>
            {Object.entries(grounds)
              .filter(([value]) => offered.includes(value))
              .map(([value, label]) => (
                <Radio key={value} value={value} label={label} description={effectOf(value)} />
              ))}
          </Stack>
        </Radio.Group>
      )}
      {userIds ? (
        <Checkbox.Group label="For which users?" {...form.getInputProps('content.userIds')}>
          {list}
        </Checkbox.Group>
      ) : (
        <Radio.Group
          label="For which user?"
          {...form.getInputProps('content.userId')}
          onChange={(id: string) => {
            form.setFieldValue('content.userId', id);
            if (afresh) form.setFieldValue('content', { kind, userId: id, ...afresh });
          }}
        >
          {list}
        </Radio.Group>
      )}
      {children}
    </Card>
  );
}

export function AmendmentFields(props: FieldsProps) {
  const { userId } = props.form.values.content;
  return (
    <UserFields {...props} afresh={{ add: [], remove: [] }}>
      {userId && <Amendment {...props} userId={userId} />}
    </UserFields>
  );
}

function Amendment({ form, circumstances, userId }: FieldsProps & { userId: string }) {
  const allowed = functionsOfGroup(circumstances.participant.investorType, circumstances);
  return (
    <Loaded query={useProfile(userId)}>
      {({ functions }) => (
        <>
          <Ticks
            form={form}
            path="content.add"
            label="Functions to add"
            description="Only those of the group profile can be given (Policy C.5)."
            options={functionOptions(
              allowed.filter((code) => !functions.includes(code)),
              circumstances,
            )}
            none="The user has them all."
          />
          <Ticks
            form={form}
            path="content.remove"
            label="Functions to take away"
            options={functionOptions(functions, circumstances)}
            none="The user has none."
          />
        </>
      )}
    </Loaded>
  );
}
