import { Alert, Button, Checkbox, Group, NativeSelect, SimpleGrid, Textarea, TextInput } from '@mantine/core';
import { fullName, treasuryId } from '@nross/policy';
import { Card } from '@nross/ui';
import { useState } from 'react';
import type { User } from '../api/client';
import { zoneName } from '../time';
import { whyNotFor } from './circumstances';
import { personOf, type FieldsProps } from './draft';
import { NewUsers, PersonFields } from './person-fields';
import { Ticks } from './ticks';

const pair = { cols: { base: 1, sm: 2 }, style: { alignItems: 'end' } };

function Lists({ form, path }: Pick<FieldsProps, 'form'> & { path: string }) {
  return (
    <SimpleGrid {...pair}>
      <Textarea
        label="Representatives (optional)"
        description="People who may collect tokens, one on each line."
        rows={3}
        {...form.getInputProps(`${path}.representatives`)}
      />
      <Textarea
        label="Workstation addresses (optional)"
        description="IP addresses or ranges, one on each line. Once any is listed, no other gets in."
        rows={3}
        {...form.getInputProps(`${path}.workstations`)}
      />
    </SimpleGrid>
  );
}

export function OnboardingFields(props: FieldsProps) {
  const { form, circumstances } = props;
  const types = circumstances.groups
    .filter(({ code }) => code !== 'treasury')
    .map(({ code, name }) => ({ value: code, label: name }));
  return (
    <>
      <Card
        title="The participant"
        lead="Its first users, below, must include a Participant Admin and another person as signatory."
      >
        <TextInput label="Name" {...form.getInputProps('content.participant.name')} />
        <SimpleGrid {...pair}>
          <TextInput
            label="Short name"
            description="Up to four letters or digits. It begins every username."
            maxLength={4}
            {...form.getInputProps('content.participant.shortName')}
          />
          <NativeSelect
            label="Investor type"
            data={[{ value: '', label: 'Choose a type' }, ...types]}
            {...form.getInputProps('content.participant.investorType')}
          />
        </SimpleGrid>
        <Lists form={form} path="content.participant" />
        <Checkbox
          label="The Participation Agreement is signed"
          {...form.getInputProps('content.agreementSigned', { type: 'checkbox' })}
        />
        <Checkbox
          label="The fees are paid"
          {...form.getInputProps('content.feesPaid', { type: 'checkbox' })}
        />
      </Card>
      <NewUsers {...props} />
    </>
  );
}

export function DetailsFields(props: FieldsProps) {
  const { form, circumstances, rules, requestId } = props;
  const { users: edits = [] } = form.values.content;
  const userWith = (id: string | undefined) => circumstances.users.find((user) => user.id === id);
  const [chosen, choose] = useState<User>();
  const edit = () => {
    if (chosen) form.insertListItem('content.users', personOf(chosen));
    choose(undefined);
  };
  const { participant, investorTypes = [] } = circumstances;
  const types = investorTypes.map(({ code, name }) =>
    code === participant.investorType
      ? { value: '', label: `${name} (as now)` }
      : { value: code, label: name },
  );
  const options = circumstances.users
    .filter(({ id }) => !edits.some(({ userId }) => userId === id))
    .map((user) => {
      const whyNot = whyNotFor(user, rules, { kind: 'participant-details', requestId }, circumstances);
      return { value: user.id, label: whyNot?.message ?? fullName(user), disabled: Boolean(whyNot) };
    });
  return (
    <>
      <Card title="The participant">
        <TextInput label="Name" {...form.getInputProps('content.name')} />
        {participant.id !== treasuryId && (
          <NativeSelect
            label="Investor type"
            description="With a new type, usernames and tokens stay, and the functions that its group profile lacks go. The request will show who loses which."
            data={types}
            {...form.getInputProps('content.investorType')}
          />
        )}
        <Lists form={form} path="content" />
      </Card>
      {edits.map((person, index) => (
        <PersonFields
          key={person.userId}
          {...props}
          index={index}
          title={fullName(userWith(person.userId) ?? person)}
        />
      ))}
      <Group className="card" align="flex-end">
        <NativeSelect
          flex="1 1 16rem"
          label="Change a user’s name, e-mail address or roles"
          data={[{ value: '', label: 'Choose a user' }, ...options]}
          value={chosen?.id ?? ''}
          error={form.errors['content.users']}
          onChange={({ target }) => choose(userWith(target.value))}
        />
        <Button variant="default" disabled={!chosen} onClick={edit}>
          Edit this user
        </Button>
      </Group>
    </>
  );
}

export function statusFields(consequence: string) {
  return function StatusFields({ form, byTreasury }: FieldsProps) {
    return (
      <Card title="What is asked for">
        <Alert role="note">{consequence}</Alert>
        <Textarea label="Reason" rows={4} {...form.getInputProps('content.reason')} />
        {byTreasury && (
          <TextInput
            label="Reference of the letter"
            description="BTr advises the participant in writing (Policy C.4)."
            {...form.getInputProps('content.letterReference')}
          />
        )}
      </Card>
    );
  };
}

export function ContinuityFields({ form, circumstances }: FieldsProps) {
  return (
    <Card
      title="What is asked for"
      lead="This is urgent: each step is due within hours. Access from the continuity site ends by itself at the time given."
    >
      {circumstances.participant.id === treasuryId && (
        <Checkbox
          label="For all participants, and not only for BTr"
          {...form.getInputProps('content.allParticipants', { type: 'checkbox' })}
        />
      )}
      <SimpleGrid {...pair}>
        <TextInput
          type="datetime-local"
          label={`From (${zoneName()})`}
          {...form.getInputProps('content.from')}
        />
        <TextInput
          type="datetime-local"
          label={`Until (${zoneName()})`}
          {...form.getInputProps('content.until')}
        />
      </SimpleGrid>
      <Textarea label="Reason" rows={3} {...form.getInputProps('content.reason')} />
    </Card>
  );
}

export function GroupFields({ form, circumstances }: FieldsProps) {
  const { newFunctions = [] } = form.values.content;
  const existing = circumstances.groups.some(({ code }) => code === form.getInitialValues().content.code);
  const options = [...circumstances.functions, ...newFunctions.filter(({ code }) => code)].map(
    ({ code, name }) => ({ value: code, label: name || code }),
  );
  return (
    <Card title="The group profile">
      <SimpleGrid {...pair} cols={{ base: 1, sm: 3 }}>
        <TextInput label="Name" {...form.getInputProps('content.name')} />
        <TextInput
          label="Code"
          description="Lower-case, such as dealer."
          readOnly={existing}
          {...form.getInputProps('content.code')}
        />
        <TextInput
          label="Letter in usernames"
          maxLength={1}
          readOnly={existing}
          {...form.getInputProps('content.letter')}
        />
      </SimpleGrid>
      <Ticks
        form={form}
        path="content.functions"
        label="Functions"
        description="A function taken from a group leaves its users at once."
        options={options}
        none="The catalogue is empty."
      />
      {newFunctions.map((_, index) => (
        <Group key={index} align="flex-end">
          <TextInput
            flex="1 1 10rem"
            label={`Code of new function ${index + 1}`}
            {...form.getInputProps(`content.newFunctions.${index}.code`)}
          />
          <TextInput
            flex="2 1 12rem"
            label={`Name of new function ${index + 1}`}
            {...form.getInputProps(`content.newFunctions.${index}.name`)}
          />
          <Button
            variant="subtle"
            aria-label={`Leave out new function ${index + 1}`}
            onClick={() => form.removeListItem('content.newFunctions', index)}
          >
            Leave out
          </Button>
        </Group>
      ))}
      <Group>
        <Button
          variant="default"
          onClick={() => form.insertListItem('content.newFunctions', { code: '', name: '' })}
        >
          Add a function to the catalogue
        </Button>
      </Group>
    </Card>
  );
}
