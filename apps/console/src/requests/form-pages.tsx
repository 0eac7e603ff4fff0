import { Alert } from '@mantine/core';
import { requestKindNames, requestKinds, type RequestKind } from '@nross/policy';
import { Loaded, Page, ProblemAlert } from '@nross/ui';
import { useNavigate, useParams } from 'react-router';
import { client, send, type ChangeRequest } from '../api/client';
import { useRequest } from '../api/reads';
import { address, useAddress } from '../address';
import { channelsFor, useCircumstances } from '../kinds/circumstances';
import { kinds } from '../kinds/kinds';
import { useMe } from '../session/me';
import { on } from '../tasks/decision-forms';
import { To } from '../words';
import { blankDraft, draftOf } from './drafts';
import { RequestForm } from './request-form';

const isFreestanding = (kind: RequestKind) => kinds[kind].about === 'nobody';

export function NewRequestPage() {
  const { kind: named } = useParams();
  const kind = requestKindNames.find((known) => known === named);
  return kind ? (
    <NewRequest kind={kind} />
  ) : (
    <Page title="Page not found" lead={<To path="/requests/new">Choose a kind of request</To>} />
  );
}

function NewRequest({ kind }: { kind: RequestKind }) {
  const me = useMe();
  const navigate = useNavigate();
  const { values } = useAddress();
  const participantId = values.participantId ?? me.participant.id;
  const query = useCircumstances(participantId);
  const lead = !isFreestanding(kind) && query.data && (
    <>
      For {query.data.participant.name}.{' '}
      <To path={address('/requests/new', { participantId })}>Choose another kind of request</To>
    </>
  );
  return (
    <Page title={requestKinds[kind].title} lead={lead}>
      <Loaded query={query}>
        {(circumstances) => {
          const { channels, whyNot } = channelsFor(kind, circumstances);
          if (whyNot) return <ProblemAlert error={whyNot} />;
          return (
            <RequestForm
              label={channels[0] === 'online' ? 'Submit for approval' : 'Submit'}
              start={blankDraft(kind, circumstances, values)}
              circumstances={circumstances}
              channels={channels}
              onSubmit={async (form) => {
                const { id } = await send(
                  client.POST('/requests', {
                    body: isFreestanding(kind) ? form : { ...form, participantId },
                  }),
                );
                await navigate(`/requests/${id}`);
              }}
            />
          );
        }}
      </Loaded>
    </Page>
  );
}

export function CorrectionPage() {
  const { requestId = '' } = useParams();
  const query = useRequest(requestId);
  return (
    <Page
      title={`Correct ${query.data?.reference ?? 'a request'}`}
      lead={<To path={`/requests/${requestId}`}>Back to the request</To>}
    >
      <Loaded query={query}>{(request) => <Correction request={request} />}</Loaded>
    </Page>
  );
}

function Correction({ request }: { request: ChangeRequest }) {
  const me = useMe();
  const navigate = useNavigate();
  const query = useCircumstances(isFreestanding(request.kind) ? me.participant.id : request.participantId);
  const task = request.tasks.find(({ actions }) => actions.includes('correct'));
  if (!task) return <Alert role="note">This request is not waiting for a correction from you.</Alert>;
  return (
    <Loaded query={query}>
      {(circumstances) => (
        <>
          <Alert role="note" title="Why it came back" maw={820}>
            {request.timeline.findLast(({ type }) => type === 'request.decided')?.summary}
          </Alert>
          <RequestForm
            label="Submit again"
            start={draftOf(request, circumstances)}
            circumstances={circumstances}
            channels={[request.channel]}
            requestId={request.id}
            onSubmit={async (body) => {
              await send(client.POST('/tasks/{taskId}/correct', { ...on(task), body }));
              await navigate(`/requests/${request.id}`);
            }}
          />
        </>
      )}
    </Loaded>
  );
}
