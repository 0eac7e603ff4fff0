import { Anchor, Button, Group, Text } from '@mantine/core';
import type { DeskCheck } from '@nross/contracts';
import { callDesk, Card, Loaded, Page, Quiet, Tag } from '@nross/ui';
import { useQuery } from '@tanstack/react-query';

const titles: Record<DeskCheck['about'], string> = {
  library: 'The vendor’s library',
  token: 'The e-token',
  root: 'The root certificate',
  gateway: 'The gateway',
  permission: 'The browser’s permission',
};
const tags = {
  good: <Tag tone="good">In order</Tag>,
  bad: <Tag tone="bad">To fix</Tag>,
  unknown: <Tag tone="warning">Not known</Tag>,
};

export function CheckPage({ changeable }: { changeable: boolean }) {
  const query = useQuery({ queryKey: ['checks'], queryFn: () => callDesk('checkDesk', {}), retry: 2 });
  const actions = (
    <>
      <Button variant="default" loading={query.isRefetching} onClick={() => void query.refetch()}>
        Check again
      </Button>
      {changeable && (
        <Button component="a" variant="default" href="/workstation/settings">
          Settings
        </Button>
      )}
    </>
  );
  return (
    <Page title="Check this desk" actions={actions}>
      <Loaded query={query}>
        {({ checks, console: address, root }) => (
          <>
            {checks.map(({ about, state, found, remedy }) => (
              <Card key={about} title={titles[about]} actions={tags[state]}>
                <Text className="typed">{found}</Text>
                {remedy && <Text fw={600}>{remedy}</Text>}
                {about === 'root' && address && state === 'good' && <BrowserRoot root={root} />}
                {about === 'permission' && state !== 'good' && (
                  <Text>
                    <Anchor href={`${address}/account?desk`}>Try it from the console</Anchor>
                  </Text>
                )}
              </Card>
            ))}
            <Group gap="xs">
              <Button component="a" href={`${address}/`}>
                Open the console
              </Button>
              <Button component="a" variant="default" href="/workstation/">
                See the e-tokens
              </Button>
            </Group>
          </>
        )}
      </Loaded>
    </Page>
  );
}

function BrowserRoot({ root }: { root: string }) {
  return (
    <Quiet>
      Your browser must trust it too. If the console opens with a security warning, do not go on:{' '}
      <Anchor download="root.crt" href={`data:application/octet-stream,${encodeURIComponent(root)}`}>
        save the root certificate
      </Anchor>
      , and import it as a trusted authority in the browser’s certificate settings.
    </Quiet>
  );
}
