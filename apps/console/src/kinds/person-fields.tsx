import { Button, Group, Input, SimpleGrid, TextInput } from '@mantine/core';
import { officerRoles, participantRoles, roleTitles, treasuryId } from '@nross/policy';
import { Card } from '@nross/ui';
import type { ReactNode } from 'react';
import { EnrolmentFile } from './enrolment-file';
import { today } from '../time';
import { blankPerson, type FieldsProps } from './draft';
import { functionOptions, functionsOfGroup, Ticks } from './ticks';

interface Props extends FieldsProps {
  index: number;
  title: string;
  /** Further fields, beside the e-mail address and beside the roles. */
  besideEmail?: ReactNode;
  besideRoles?: ReactNode;
}

const isForTreasury = ({ form, circumstances }: FieldsProps) =>
  circumstances.participant.id === treasuryId && !form.values.content.participant;

export function PersonFields({ index, title, besideEmail, besideRoles, ...props }: Props) {
  const { form } = props;
  const field = (name: string) => ({
    ...form.getInputProps(`content.users.${index}.${name}`),
    autoComplete: 'off',
  });
  const roles = isForTreasury(props) ? officerRoles : participantRoles;
  const remove = (
    <Button
      size="compact-sm"
      variant="subtle"
      aria-label={`Leave out ${title}`}
      onClick={() => form.removeListItem('content.users', index)}
    >
      Leave out
    </Button>
  );
  return (
    <Card title={title} actions={remove}>
      <SimpleGrid cols={{ base: 1, sm: 3 }} style={{ alignItems: 'end' }}>
        <TextInput label="Given names" {...field('givenName')} />
        <TextInput label="Middle name (optional)" {...field('middleName')} />
        <TextInput label="Family name" {...field('familyName')} />
      </SimpleGrid>
      <SimpleGrid cols={{ base: 1, sm: 2 }} style={{ alignItems: 'end' }}>
        <TextInput type="email" label="E-mail address" {...field('email')} />
        {besideEmail}
      </SimpleGrid>
      <SimpleGrid cols={{ base: 1, sm: 2 }}>
        <Ticks
          form={form}
          path={`content.users.${index}.roles`}
          label="Roles"
          options={roles.map((value) => ({ value, label: roleTitles[value] }))}
        />
        {besideRoles}
      </SimpleGrid>
    </Card>
  );
}

export function NewUsers(props: FieldsProps) {
  const { form, circumstances } = props;
  const { users = [], participant = circumstances.participant } = form.values.content;
  const options = functionOptions(functionsOfGroup(participant.investorType, circumstances), circumstances);
  const none = participant.investorType
    ? 'The group profile has no functions.'
    : 'Choose the investor type first.';
  const fromFile = form.values.rowsInFile !== undefined;
  return (
    <>
      <EnrolmentFile form={form} />
      {!fromFile &&
        users.map((_, index) => (
          <PersonFields
            key={index}
            {...props}
            index={index}
            title={`User ${index + 1}`}
            besideEmail={
              <TextInput
                type="date"
                max={today()}
                label="Date of security clearance"
                {...form.getInputProps(`content.users.${index}.clearedOn`)}
              />
            }
            besideRoles={
              <Ticks
                form={form}
                path={`content.users.${index}.functions`}
                label="Functions"
                options={options}
                none={none}
              />
            }
          />
        ))}
      {form.errors['content.users'] && <Input.Error>{form.errors['content.users']}</Input.Error>}
      {!fromFile && (
        <Group>
          <Button
            variant="default"
            onClick={() =>
              form.insertListItem('content.users', blankPerson(isForTreasury(props) ? [] : ['user']))
            }
          >
            Add another user
          </Button>
        </Group>
      )}
    </>
  );
}
