import { Button } from '@mantine/core';
import { Page, ProblemAlert, Tag, useAction } from '@nross/ui';
import { client, send } from '../api/client';
import { List } from '../lists/list';
import { usePlainWords } from '../plain-words';
import { timeOf, zoneName } from '../time';
import { To } from '../words';
import { useMe } from '../session/me';

export function NotificationsPage() {
  const me = useMe();
  const plainly = usePlainWords();
  const markRead = useAction(() => send(client.POST('/notifications/read', { body: {} })));
  const actions = (
    <Button variant="default" loading={markRead.isPending} onClick={() => markRead.mutate()}>
      Mark all as read
    </Button>
  );
  return (
    <Page title="Notifications" actions={actions}>
      <ProblemAlert error={markRead.error} takesFocus />
      <List
        noun="notification"
        seconds={15}
        load={(query) => client.GET('/notifications', { params: { query } })}
        keyOf={({ id }) => id}
        firstOrder="desc"
        filters={[
          {
            name: 'status',
            label: 'Show',
            options: [
              { value: 'unread', label: 'Unread' },
              { value: 'read', label: 'Read' },
            ],
          },
        ]}
        empty="You have no notifications."
        columns={[
          {
            label: `When (${zoneName()})`,
            sort: 'at',
            cell: ({ at }) => <span className="nowrap">{timeOf(at)}</span>,
          },
          {
            label: 'Message',
            cell: ({ text, readAt }) => (
              <>
                {!readAt && <Tag tone="busy">New</Tag>} <span className="typed">{plainly(text)}</span>
              </>
            ),
          },
          {
            label: 'Request',
            cell: ({ requestId }) =>
              requestId && me.administers && <To path={`/requests/${requestId}`}>Open</To>,
          },
        ]}
      />
    </Page>
  );
}
