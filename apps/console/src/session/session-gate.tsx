import { Brand, Frame, Loaded, Page, problemOf } from '@nross/ui';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { client, send } from '../api/client';
import { useInstallation } from '../api/reads';
import { DeskProgramButton } from '../desk/desk-program';
import { adoptTimeZone } from '../time';
import { IdleWarning } from './idle-warning';
import { useLogOutFailure } from './log-out';
import { LoginPage } from './login-page';
import { CurrentSession } from './me';
import { PasswordSteps, passwordsAreCurrent } from './password-steps';
import { UnconfirmedLogOut } from './unconfirmed-log-out';

export const sessionKey = ['session'];

async function readSession() {
  try {
    const session = await send(client.GET('/session', { headers: { 'x-nross-background': 'true' } }));
    adoptTimeZone(session.rules.week.timeZone);
    return session;
  } catch (error) {
    if (problemOf(error).status >= 500) throw error;
    return null;
  }
}

/** Shows the console only to someone who is logged in with passwords of their own. */
export function SessionGate({ children }: { children: ReactNode }) {
  const query = useQuery({ queryKey: sessionKey, queryFn: readSession });
  const brand = <Brand name="NRoSS Access" sandbox={useInstallation().data?.sandbox} />;
  const { data: session } = query;
  const failure = useLogOutFailure();

  if (failure) {
    return (
      <Frame brand={brand} width={520}>
        <UnconfirmedLogOut failure={failure} />
      </Frame>
    );
  }
  if (!session) {
    return (
      <Frame brand={brand} width={520}>
        <Page title="Log in" lead="Access rights and e-tokens for the securities registry.">
          <Loaded query={query}>{() => <LoginPage />}</Loaded>
          <DeskProgramButton />
        </Page>
      </Frame>
    );
  }

  return (
    <CurrentSession value={session}>
      <IdleWarning minutes={session.rules.idleMinutes} />
      {passwordsAreCurrent(session) ? (
        children
      ) : (
        <Frame brand={brand} width={600}>
          <PasswordSteps />
        </Frame>
      )}
    </CurrentSession>
  );
}
