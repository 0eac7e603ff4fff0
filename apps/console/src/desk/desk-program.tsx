import { Alert, Anchor, Button, Stack, Text } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import type { deskArchives } from '@nross/contracts';
import { Refusal, type Problem } from '@nross/policy';
import { Dialog, Loaded, Quiet } from '@nross/ui';
import { useQuery } from '@tanstack/react-query';
import { useWorkstation, useWorkstationState } from '../api/reads';

/** Repeated, since a value from the contracts would bring every schema into the page. */
const archives: typeof deskArchives = {
  Windows: 'nross-desk-windows-x64.zip',
  Linux: 'nross-desk-linux-x64.tar.gz',
};

/** The desk's own page sends people here with `?desk`, to try the browser's permission. */
export function DeskProgramButton() {
  const [opened, { open, close }] = useDisclosure(new URLSearchParams(location.search).has('desk'));
  return (
    <>
      <Button variant="default" onClick={open}>
        Get or check the desk program
      </Button>
      <Dialog opened={opened} onClose={close} title="The desk program">
        {opened && (
          <Stack>
            <Connection />
            <Downloads />
          </Stack>
        )}
      </Dialog>
    </>
  );
}

function Connection() {
  const { origin } = useWorkstation();
  const state = useWorkstationState();
  return (
    <Loaded query={state}>
      {() =>
        !state.error && (
          <Alert role="status">
            It is running on this computer, and this page can reach it.{' '}
            <Anchor href={`${origin}/workstation/check`}>Check this desk</Anchor>
          </Alert>
        )
      }
    </Loaded>
  );
}

async function readDownloads() {
  const results = await Promise.allSettled(
    Object.entries(archives).map(async ([system, file]) => {
      const answer = await fetch(`/desk/${file}.sha256`);
      if (!answer.ok) throw Refusal.from((await answer.json()) as Problem);
      return { system, file, checksum: (await answer.text()).slice(0, 64) };
    }),
  );
  const built = results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : []));
  if (built.length === 0) throw (results[0] as PromiseRejectedResult).reason;
  return built;
}

/** B.4.5.1.2.3: the kit's installer. */
function Downloads() {
  const downloads = useQuery({ queryKey: ['desk program'], queryFn: readDownloads });
  return (
    <Loaded query={downloads}>
      {(built) => (
        <>
          <Text size="sm">
            It changes your e-token’s password and signs with it. Unpack the archive, and start nross-desk.
          </Text>
          {built.map(({ system, file, checksum }) => (
            <div key={file} className="typed">
              <Anchor href={`/desk/${file}`}>Download for {system}</Anchor>
              <Quiet>SHA-256: {checksum}</Quiet>
            </div>
          ))}
        </>
      )}
    </Loaded>
  );
}
