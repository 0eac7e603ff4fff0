import { Alert, Button, Group, Stack, Text } from '@mantine/core';
import { ProblemAlert, useAction } from '@nross/ui';
import { useQuery } from '@tanstack/react-query';
import { client, send, useRead, type Schemas } from '../api/client';
import { useWorkstation, useWorkstationState } from '../api/reads';
import { useMe } from '../session/me';
import { recordFinished, useAdminPassword, useInstall } from './installing';

type Certificate = Schemas['Certificate'];

const readUnfinished = () => client.GET('/personalisations');

/** The personalisations that were broken off: all of them, or those of one request. */
export function UnfinishedTokens({ requestId }: { requestId?: string }) {
  const enabled = useMe().is('system-administrator');
  const items = useRead(['personalisations'], readUnfinished, { enabled, seconds: 10 }).data?.items ?? [];
  return items
    .filter((item) => !requestId || item.requestId === requestId)
    .map((item) => <FinishInstalling key={item.serial} certificate={item} />);
}

/** The user's certificate, if it is known not to be on its token, or its passwords were never written down. */
export function useUnready(userId: string) {
  const workstation = useWorkstation();
  return useQuery({
    queryKey: ['unready', userId],
    async queryFn() {
      const [live, unfinished, desk] = await Promise.all([
        send(client.GET('/certificates', { params: { query: { userId, status: 'valid' } } })),
        send(readUnfinished()),
        // A hand-over needs no workstation, and a browser may keep a call to one waiting for permission.
        Promise.race([
          workstation.call('getState', {}).catch(() => undefined),
          new Promise<undefined>((resolve) => setTimeout(resolve, 5000)),
        ]),
      ]);
      const isUnready = ({ serial, tokenSerial, notAfter }: Certificate) =>
        unfinished.items.some((item) => item.serial === serial) ||
        desk?.tokens.some((token) => token.serial === tokenSerial && token.certificateExpiresAt !== notAfter);
      return live.items.find(isUnready) ?? null;
    },
  });
}

/** A token that was pulled out half way still holds its new key, and needs no second certificate. */
export function FinishInstalling({
  certificate: { serial, tokenSerial, holderName, notAfter },
  onDone = () => undefined,
}: {
  certificate: Certificate;
  onDone?: () => void;
}) {
  const { field, desk } = useAdminPassword();
  const install = useInstall(holderName, desk);
  const token = useWorkstationState().data?.tokens.find((one) => one.serial === tokenSerial);
  const isOnToken = token?.certificateExpiresAt === notAfter;
  const finish = useAction(async () => {
    const { pem, chain } = await send(client.GET('/certificates/{serial}', { params: { path: { serial } } }));
    await install({ serial, tokenSerial, certificate: pem, chain }, onDone);
  });
  const vouch = useAction(() => recordFinished(serial));
  return (
    <Alert role="note" color="red" title={`The e-token of ${holderName} is not ready`}>
      <Stack gap="xs" align="flex-start">
        <ProblemAlert error={vouch.error ?? finish.error} takesFocus />
        <Text size="sm">
          {isOnToken
            ? `The certificate is on token ${tokenSerial}, but nobody has written its passwords down.`
            : token
              ? `The new certificate is not on this token yet: ${tokenSerial}.`
              : `Its personalisation was broken off. Insert token ${tokenSerial} at the desk where it began.`}{' '}
          It cannot be handed over like this.
        </Text>
        {field}
        {isOnToken && finish.isError && (
          <Text size="sm">
            Only the workstation that made the passwords can show them, and only until it is restarted. If
            they are gone, nobody can open this token: report it as lost, and another is issued.
          </Text>
        )}
        <Group gap="xs">
          <Button size="xs" loading={finish.isPending} onClick={() => finish.mutate()}>
            {isOnToken ? 'Show the passwords' : 'Install the certificate'}
          </Button>
          {isOnToken && finish.isError && (
            <Button size="xs" variant="default" loading={vouch.isPending} onClick={() => vouch.mutate()}>
              I have both passwords, sealed
            </Button>
          )}
        </Group>
      </Stack>
    </Alert>
  );
}
