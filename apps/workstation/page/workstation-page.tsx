import { Button, Group, Stack, TextInput } from '@mantine/core';
import type { WorkstationOutput } from '@nross/contracts';
import { foldLetters, fullName, treasuryId } from '@nross/policy';
import { Brand, callWorkstation, Card, Empty, Frame, Loaded, Page, Quiet, useAction } from '@nross/ui';
import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { TokenCard, type Drawn } from './token-card';
import './workstation.css';

type State = WorkstationOutput<'getState'>;

export function WorkstationPage() {
  const state = useQuery({
    queryKey: ['state'],
    queryFn: () => callWorkstation('', 'getState', {}),
    refetchInterval: 5000,
  });
  const eject = useAction(() => callWorkstation('', 'eject', {}));
  const sandbox = Boolean(state.data?.people);
  return (
    <Frame width={1180} brand={<Brand name="NRoSS Workstation" sandbox={sandbox} />}>
      <Loaded query={state}>
        {(data) => (
          <Page
            title={sandbox ? 'Choose who you are' : 'Choose your e-token'}
            lead={
              sandbox
                ? 'Every person and bank here is made up. “Log in” unlocks their e-token and logs in with the passwords on file; “Unlock” lets you do each step yourself.'
                : 'Unlock your e-token with its password, then log in with your username and application password.'
            }
            actions={
              <>
                <Button component="a" variant="default" href="/workstation/check">
                  Check this desk
                </Button>
                {data.unlocked && (
                  <>
                    <Button component="a" href="/">
                      Back to the console
                    </Button>
                    <Button variant="default" onClick={() => eject.mutate()}>
                      Remove token {data.unlocked}
                    </Button>
                  </>
                )}
              </>
            }
          >
            <Drawer {...data} />
          </Page>
        )}
      </Loaded>
    </Frame>
  );
}

const roleOrder = [
  'user-administrator',
  'approving-officer',
  'system-administrator',
  'auditor',
  'participant-admin',
  'signatory',
  'user',
];

function Drawer({ tokens, people, allowRepeatedLetters }: State) {
  const [search, setSearch] = useState('');

  const rank = ({ person }: Drawn) => roleOrder.indexOf(person?.roles[0] ?? 'user');
  const isTreasury = ({ person }: Drawn) => Number(person?.participantId === treasuryId);

  const drawn = tokens
    .flatMap(({ holder, ...token }): Drawn[] =>
      holder
        ? [{ ...token, holder, person: people?.find(({ username }) => username === holder.username) }]
        : [],
    )
    .filter(({ holder, serial }) =>
      foldLetters(`${fullName(holder)} ${holder.username} ${holder.organization} ${serial}`).includes(
        foldLetters(search.trim()),
      ),
    )
    .sort(
      (a, b) =>
        isTreasury(b) - isTreasury(a) ||
        a.holder.organization.localeCompare(b.holder.organization) ||
        rank(a) - rank(b),
    );
  const organizations = [...new Set(drawn.map(({ holder }) => holder.organization))];
  const others = tokens.filter(({ holder }) => !holder);

  return (
    <Stack gap="lg">
      {tokens.length > 4 && (
        <TextInput
          type="search"
          label="Find a person"
          maw={340}
          value={search}
          onChange={(event) => setSearch(event.target.value)}
        />
      )}
      {drawn.length === 0 && (
        <Empty>{search ? 'No e-token matches your search.' : 'No e-token is inserted.'}</Empty>
      )}
      {organizations.map((organization) => (
        <Card key={organization} title={organization}>
          <ul className="plain-list tokens">
            {drawn
              .filter(({ holder }) => holder.organization === organization)
              .map((token) => (
                <TokenCard key={token.serial} token={token} allowRepeatedLetters={allowRepeatedLetters} />
              ))}
          </ul>
        </Card>
      ))}
      {others.length > 0 && (
        <Card
          title="Tokens without a certificate"
          lead="A System Administrator personalises these from the console."
        >
          <Group gap="4px 20px">
            {others.map(({ serial, damaged }) => (
              <Quiet key={serial}>{damaged ? `${serial} (unreadable)` : serial}</Quiet>
            ))}
          </Group>
        </Card>
      )}
    </Stack>
  );
}
