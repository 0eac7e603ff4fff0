import { Alert, Button, Checkbox, Group, Text, TextInput } from '@mantine/core';
import { useForm } from '@mantine/form';
import { doubtsAbout, Refusal, type BusinessWeek } from '@nross/policy';
import { ActionForm, Card, DialogButton, Empty, Facts, Loaded, Page, Tag } from '@nross/ui';
import { useQuery } from '@tanstack/react-query';
import { Info } from 'luxon';
import { useState } from 'react';
import { client, send, useRead, type Schemas } from '../api/client';
import { useAddress } from '../address';
import { Rows } from '../lists/rows';
import { useMe } from '../session/me';
import { dayOf, longDayOf, today, zoneName } from '../time';
import { LostPickups, readLostPickups } from './lost-pickups';

type Day = Schemas['SpecialDay'];

export function CalendarPage() {
  const { is, rules } = useMe();
  const { values, change } = useAddress();
  const year = Number(values.year ?? today().slice(0, 4));
  const query = useRead(['calendar', year], () => client.GET('/calendar', { params: { query: { year } } }));
  const edits = is('approving-officer');
  const { weekdays, opens, closes } = rules.week;

  const add = edits && (
    <DialogButton label="Close or extend a day">{(close) => <DayForm onDone={close} />}</DialogButton>
  );
  const years = [year - 1, year + 1].map((other) => (
    <Button key={other} size="xs" variant="default" onClick={() => change({ year: String(other) })}>
      Show {other}
    </Button>
  ));
  return (
    <Page
      title="Calendar"
      lead="NRoSS functions work on business days, within the window (Policy A.2.2). This console works at any hour."
      actions={add}
    >
      <Card title="The usual week">
        <Facts
          of={{
            'Business days': weekdays.map((day) => Info.weekdays()[day - 1]).join(', '),
            Window: `${opens} to ${closes}, ${zoneName()}`,
          }}
        />
      </Card>
      <Card title={`Holidays, closures and extensions in ${year}`} actions={years}>
        <Loaded query={query}>
          {({ days }) =>
            days.length === 0 ? (
              <Empty>No day of {year} differs from the usual week.</Empty>
            ) : (
              <Rows
                label="Special days"
                rows={days}
                keyOf={({ date }) => date}
                columns={[
                  { label: 'Date', cell: ({ date }) => longDayOf(date) },
                  { label: 'Occasion', cell: ({ name }) => name },
                  {
                    label: 'Hours',
                    cell: ({ hours }) => (hours ? `${hours.opens} to ${hours.closes}` : <Tag>Closed</Tag>),
                  },
                  edits && { label: 'Actions', cell: (day) => <DayActions day={day} /> },
                ]}
              />
            )
          }
        </Loaded>
      </Card>
    </Page>
  );
}

function DayActions({ day }: { day: Day }) {
  const about = dayOf(day.date);
  return (
    <Group gap={6}>
      <DialogButton label="Change" about={about} size="xs" variant="default">
        {(close) => <DayForm day={day} onDone={close} />}
      </DialogButton>
      <DialogButton label="Remove" about={about} size="xs" variant="default">
        {(close) => <ClearForm day={day} onDone={close} />}
      </DialogButton>
    </Group>
  );
}

function ClearForm({ day: { date, name }, onDone }: { day: Day; onDone: () => void }) {
  const { week } = useMe().rules;
  const lost = useQuery({
    queryKey: ['lost pickups', date],
    queryFn: () => readLostPickups(date, null, week),
    gcTime: 0,
  });
  const clear = () => send(client.DELETE('/calendar/{date}', { params: { path: { date } } }));
  return (
    <Loaded query={lost}>
      {(pickups) => (
        <ActionForm label="Make it an ordinary day" onSubmit={() => clear().then(onDone)}>
          <Text>{name} will no longer differ from the usual week.</Text>
          <LostPickups pickups={pickups} />
        </ActionForm>
      )}
    </Loaded>
  );
}

/** What the officer is asked about before a day is saved. */
async function readQuestion(day: Day, week: BusinessWeek) {
  const year = Number(day.date.slice(0, 4));
  const [{ days }, pickups] = await Promise.all([
    send(client.GET('/calendar', { params: { query: { year } } })),
    readLostPickups(day.date, day, week),
  ]);
  const doubts = doubtsAbout(
    day.date,
    days.find(({ date }) => date === day.date),
    today(),
  );
  return { doubts, pickups };
}

function DayForm({ day, onDone }: { day?: Day; onDone: () => void }) {
  const { week } = useMe().rules;
  const [asked, ask] = useState<Awaited<ReturnType<typeof readQuestion>>>();
  const form = useForm({
    initialValues: {
      date: day?.date ?? '',
      name: day?.name ?? '',
      open: Boolean(day?.hours),
      hours: day?.hours ?? { opens: '08:00', closes: '19:00' },
    },
    onValuesChange: () => ask(undefined),
  });
  const { date, name, open, hours } = form.values;
  const save = async () => {
    if (!date) throw new Refusal('invalid-input', 'Choose a date.', { field: 'date' });
    const wanted = { name, hours: open ? hours : null };
    // Read again at each press, since a pickup may have been booked, or the day edited, meanwhile.
    const question = await readQuestion({ date, ...wanted }, week);
    const doubted = question.doubts.length > 0;
    if ((doubted || question.pickups.length > 0) && JSON.stringify(question) !== JSON.stringify(asked)) {
      ask(question);
      return;
    }
    await send(
      client.PUT('/calendar/{date}', {
        params: { path: { date } },
        body: { ...wanted, confirmed: doubted },
      }),
    );
    onDone();
  };
  return (
    <ActionForm label={asked ? 'Save even so' : 'Save'} form={form} onSubmit={save}>
      {!day && <TextInput type="date" label="Date" {...form.getInputProps('date')} />}
      <TextInput
        label="Occasion"
        description="Such as the proclamation or the advisory."
        {...form.getInputProps('name')}
      />
      <Checkbox
        label="NRoSS is open that day, with hours of its own"
        {...form.getInputProps('open', { type: 'checkbox' })}
      />
      {open && (
        <Group grow align="flex-end">
          <TextInput type="time" label={`Opens (${zoneName()})`} {...form.getInputProps('hours.opens')} />
          <TextInput type="time" label="Closes" {...form.getInputProps('hours.closes')} />
        </Group>
      )}
      {asked?.doubts.map((doubt) => (
        <Alert key={doubt} role="status" color="red">
          {doubt}
        </Alert>
      ))}
      <LostPickups pickups={asked?.pickups ?? []} />
    </ActionForm>
  );
}
