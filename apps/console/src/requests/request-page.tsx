import { Alert, Anchor, Group, Stack, Text } from '@mantine/core';
import { describeRoles, requestKinds, steps } from '@nross/policy';
import { Card, DialogButton, Facts, Loaded, Page, Quiet, Tag } from '@nross/ui';
import { useParams } from 'react-router';
import { baseUrl, type ChangeRequest, type Task } from '../api/client';
import { useRequest } from '../api/reads';
import { address } from '../address';
import { kinds } from '../kinds/kinds';
import { usePlainWords } from '../plain-words';
import { useMe } from '../session/me';
import { Due } from '../tasks/due';
import { Evaluation } from '../tasks/evaluation';
import { TaskActions } from '../tasks/task-actions';
import { UnfinishedTokens } from '../tasks/unfinished';
import { dateOf, fullTimeOf, timeOf, zoneName } from '../time';
import { grounds, requestStatuses, State, To } from '../words';
import { Changes } from './changes';
import { Namesakes } from './namesakes';
import { Warnings } from '../tasks/warnings';
import { Shares, WithdrawForm } from './shares';

const channels = {
  online: 'Online, by the participant',
  paper: 'On a signed paper form',
  treasury: 'Started by BTr',
  report: 'As a report, which blocks access at once',
  clock: 'Opened by the certificate’s expiry',
};

export function RequestPage() {
  const { requestId = '' } = useParams();
  const query = useRequest(requestId, 3);
  const { data } = query;
  const lead = data && (
    <Group gap="xs">
      {data.reference} · {data.about}
      <span role="status">
        <State of={requestStatuses} is={data.status} />
      </span>
      {data.urgent && data.status === 'open' && <Tag tone="bad">Urgent</Tag>}
    </Group>
  );
  const withdraw = data?.mayWithdraw && (
    <DialogButton label="Withdraw" title={`Withdraw ${data.reference}`} variant="default">
      {(close) => <WithdrawForm request={data} onDone={close} />}
    </DialogButton>
  );
  return (
    <Page title={data ? requestKinds[data.kind].title : 'Request'} lead={lead} actions={withdraw}>
      <Loaded query={query}>{(request) => <Request request={request} />}</Loaded>
    </Page>
  );
}

function Request({ request }: { request: ChangeRequest }) {
  const { status, reason, tasks } = request;
  const evaluation = tasks.find(({ actions }) => actions.includes('evaluate'));
  return (
    <>
      {reason && (
        <Alert role="note" title={requestStatuses[status][0]}>
          {reason}
        </Alert>
      )}
      <Warnings requestId={request.id} />
      <UnfinishedTokens requestId={request.id} />
      <Namesakes request={request} />
      {status === 'open' && (
        <Card title="Waiting now">
          {tasks.length === 0 && <Quiet>The next step is being prepared.</Quiet>}
          {tasks.map((task) => (
            <Waiting key={task.userId ?? 'all'} task={task} request={request} />
          ))}
        </Card>
      )}
      <div className="columns">
        <Stack gap="lg">
          <Details request={request} />
          <Changes request={request} />
          <Shares request={request} />
        </Stack>
        <Stack gap="lg">
          {evaluation && <Evaluation key={evaluation.id} task={evaluation} request={request} />}
          <Timeline request={request} />
        </Stack>
      </div>
    </>
  );
}

function Waiting({ task, request }: { task: Task; request: ChangeRequest }) {
  const { step, about, roles, appointment } = task;
  const returned = step === 'correct' && request.timeline.findLast(({ type }) => type === 'request.decided');
  return (
    <Group justify="space-between" gap="xs" data-step={step}>
      <div>
        <Text fw={600}>
          {steps[step].title}: {about}
        </Text>
        {returned && (
          <Text size="sm" className="typed">
            {returned.summary}
          </Text>
        )}
        <Quiet>
          With the {describeRoles(roles)}, until <Due task={task} /> {zoneName()}.
        </Quiet>
        {appointment && (
          <Quiet>
            Pickup on {fullTimeOf(appointment)}.{' '}
            <To path={address('/pickups', { date: dateOf(appointment) })}>That day’s pickups</To>
          </Quiet>
        )}
      </div>
      <TaskActions key={task.id} task={task} />
    </Group>
  );
}

function Details({ request }: { request: ChangeRequest }) {
  const {
    id,
    kind,
    content,
    participantId,
    participantName,
    channel,
    submittedBy,
    submittedAt,
    attachments,
    papers,
  } = request;
  const links = (files: { href: string; label: string }[]) =>
    files.length > 0 && (
      <ul className="plain-list">
        {files.map(({ href, label }) => (
          <li key={href}>
            <Anchor href={baseUrl + href}>{label}</Anchor>
          </li>
        ))}
      </ul>
    );
  return (
    <Card title="Details">
      <Facts
        of={{
          Participant: kinds[kind].createsParticipant ? (
            participantName
          ) : (
            <To path={`/participants/${participantId}`}>{participantName}</To>
          ),
          Submitted: `${fullTimeOf(submittedAt)}${submittedBy ? `, by ${submittedBy.name}` : ''}`,
          How: channels[channel],
          'Signed by':
            request.signedBy && request.checks.approvingAuthorities.passed === false
              ? `${request.signedBy} (not a listed signatory)`
              : request.signedBy,
          Ground: 'ground' in content && grounds[content.ground],
          Reason: 'reason' in content && content.reason,
          Letter: 'letterReference' in content && content.letterReference,
          Remarks: request.remarks,
          Policy: `Clause ${requestKinds[kind].clause}`,
          Attachments: links(
            attachments.map((file) => ({
              href: `/attachments/${file.id}`,
              label: `${file.fileName} (${Math.ceil(file.size / 1024)} KB)`,
            })),
          ),
          Papers: links(
            papers.map(({ paper, userId, title }) => ({
              href: address(`/requests/${id}/papers/${paper}`, { userId }),
              label: `${title} (PDF)`,
            })),
          ),
        }}
      />
    </Card>
  );
}

function Timeline({ request: { id, timeline } }: { request: ChangeRequest }) {
  const plainly = usePlainWords();
  const audit = useMe().isOfficer && <To path={address('/audit', { requestId: id })}>In the audit log</To>;
  return (
    <Card title="Timeline" lead={`Latest first, in ${zoneName()}.`} actions={audit}>
      <ol className="plain-list timeline">
        {timeline.toReversed().map(({ at, type, summary, clause, actor }, index) => (
          <li key={timeline.length - index} data-major={type.startsWith('request.') || undefined}>
            {plainly(summary)
              .replace(/^Certificate [\dA-F]+/, 'A certificate')
              .replace('A certificate of', 'The certificate of')}
            <Quiet>
              {[timeOf(at), type === 'request.submitted' && actor?.name, clause].filter(Boolean).join(' · ')}
            </Quiet>
          </li>
        ))}
      </ol>
    </Card>
  );
}
