import { Button, Stack, Text } from '@mantine/core';
import { DialogButton, Facts, Page, Quiet } from '@nross/ui';
import { baseUrl, client, type Schemas } from '../api/client';
import { List, useParticipantFilter } from '../lists/list';
import { usePlainWords } from '../plain-words';
import { fullTimeOf, timeOf, zoneName } from '../time';
import { To } from '../words';
import { linesOf } from './event-details';

const kinds = {
  'access.refused': 'Refusals',
  'login.failed': 'Failed logins',
  'account.locked': 'Lock-outs',
  'token-password.reset': 'E-token password resets',
  'session.opened': 'Logins',
  'request.submitted': 'Requests submitted',
  'request.decided': 'Decisions',
  'certificate.issued': 'Certificates issued',
  'certificate.revoked': 'Certificates revoked',
  'profile.changed': 'Profile changes',
  'token.changed': 'Token movements',
  'task.escalated': 'Escalations',
};

export function AuditPage() {
  const plainly = usePlainWords();
  const proofs = Object.entries({
    export: 'Export for verification',
    checkpoint: 'Download a checkpoint',
  }).map(([path, label]) => (
    <Button key={path} component="a" href={`${baseUrl}/audit/${path}`} variant="default">
      {label}
    </Button>
  ));
  return (
    <Page
      title="Audit log"
      lead="Every action and refusal, with who acted and under which clause."
      actions={proofs}
    >
      <List
        noun="event"
        load={(query) => client.GET('/audit', { params: { query } })}
        keyOf={({ position }) => position}
        firstOrder="desc"
        empty="Nothing has been recorded yet."
        filters={[
          useParticipantFilter(),
          {
            name: 'type',
            label: 'Kind',
            options: Object.entries(kinds).map(([value, label]) => ({ value, label })),
          },
        ]}
        narrowings={{ requestId: () => 'events of one request' }}
        columns={[
          {
            label: `When (${zoneName()})`,
            sort: 'at',
            cell: ({ at }) => <span className="nowrap">{timeOf(at)}</span>,
          },
          {
            label: 'Who',
            cell: ({ actor }) =>
              actor ? (
                <>
                  {actor.name}
                  <Quiet>{actor.username}</Quiet>
                </>
              ) : (
                'The system'
              ),
          },
          {
            label: 'What',
            cell: ({ summary }) => <span className="typed">{plainly(summary)}</span>,
          },
          { label: 'Clause', cell: ({ clause }) => clause },
          {
            label: 'More',
            cell: (entry) => (
              <DialogButton
                label="Details"
                about={`event ${entry.position}`}
                size="compact-sm"
                variant="default"
              >
                {() => <Details entry={entry} />}
              </DialogButton>
            ),
          },
        ]}
      />
    </Page>
  );
}

function Details({
  entry: { summary, at, actor, clause, requestId, details },
}: {
  entry: Schemas['AuditEntry'];
}) {
  const plainly = usePlainWords();
  const request = requestId && <To path={`/requests/${requestId}`}>Open the request</To>;
  return (
    <Stack>
      <Text>{plainly(summary)}</Text>
      <Facts
        of={{
          When: fullTimeOf(at),
          Who: actor?.name,
          Clause: clause,
          Request: request,
          ...Object.fromEntries(linesOf(details, []).map(([label, text]) => [label, plainly(text)])),
        }}
      />
    </Stack>
  );
}
