import { Alert, NativeSelect, Radio, Stack, Textarea } from '@mantine/core';
import { useForm } from '@mantine/form';
import {
  fullName,
  groundHolds,
  mayReport,
  removesUser,
  reportGrounds,
  type ReportGround,
} from '@nross/policy';
import { ActionForm, filledIn, Loaded, Page } from '@nross/ui';
import { useNavigate } from 'react-router';
import { useAddress } from '../address';
import { client, send, useRead } from '../api/client';
import { readActiveUsers } from '../api/reads';
import { useMe } from '../session/me';
import { grounds } from '../words';

const notListed =
  'Not listed? An e-token whose certificate is revoked lets nobody in. If it is lost, BTr’s System Administrator writes it off, and a certificate reissue gives the user another.';

/** B.4.3.5: one step, at any hour. */
export function ReportPage() {
  const me = useMe();
  const navigate = useNavigate();
  const users = useRead(['reportable'], () =>
    me.hasTasks ? readActiveUsers() : Promise.resolve({ data: [me.user] }),
  );
  const { leaver } = useAddress().values;
  const form = useForm<{ userId: string; ground: ReportGround; remarks: string }>({
    initialValues: {
      userId: me.hasTasks ? (leaver ?? '') : me.user.id,
      ground: me.hasTasks && leaver ? 'resigned' : 'lost',
      remarks: '',
    },
  });
  const own = form.values.userId === me.user.id;
  const report = async () => {
    const { id } = await send(client.POST('/token-reports', { body: filledIn(form.values) }));
    if (!own) await navigate(`/requests/${id}`);
  };
  return (
    <Page
      title={
        removesUser(form.values.ground) ? 'Stop a leaver’s access' : 'Report a lost or compromised token'
      }
      lead="The e-token stops working at once, and BTr is asked to revoke its certificate. The user then gets a new one, unless they are leaving."
    >
      <Stack className="card" maw={680}>
        <Loaded query={users}>
          {(people) => (
            <ActionForm label="Block the e-token now" danger form={form} onSubmit={report}>
              <NativeSelect
                label="Whose e-token?"
                description={me.hasTasks && notListed}
                {...form.getInputProps('userId')}
              >
                {me.hasTasks && <option value="">Choose a user</option>}
                {people
                  .filter((user) => !groundHolds(user, form.values.ground))
                  .map((user) => (
                    <option key={user.id} value={user.id}>
                      {fullName(user)} ({user.username}){me.isOfficer && `, ${user.participantName}`}
                      {user.certificate?.state === 'blocked' && ': blocked already'}
                    </option>
                  ))}
              </NativeSelect>
              <Radio.Group label="What happened?" {...form.getInputProps('ground')}>
                <Stack gap="xs" mt={6}>
                  {reportGrounds
                    .filter((ground) => !mayReport(me.user, me.user.id, ground))
                    .map((ground) => (
                      <Radio key={ground} value={ground} label={grounds[ground]} />
                    ))}
                </Stack>
              </Radio.Group>
              <Textarea label="When and where (optional)" {...form.getInputProps('remarks')} />
              {own && <Alert role="note">This is your own e-token, so you will be logged out.</Alert>}
            </ActionForm>
          )}
        </Loaded>
      </Stack>
    </Page>
  );
}
