import { Button, Code, Stack, Text } from '@mantine/core';
import { createContext, use, useState, type ReactNode } from 'react';
import { useAction } from './action';
import { Dialog } from './dialog';
import { Facts } from './layout';
import { ProblemAlert } from './problems';

interface Secrets {
  title: string;
  advice: string;
  /** Missing when they could not be made. */
  values?: Record<string, string>;
  /** Records that they are written down. */
  onWritten?: () => Promise<unknown>;
}

const ShownOnce = createContext<(secrets: Secrets) => void>(() => undefined);

export const useShowOnce = () => use(ShownOnce);

/** New passwords are shown above every page, because the page that asked for them moves on (B.3.1). */
export function ShownOnceProvider({ children }: { children: ReactNode }) {
  const [secrets, show] = useState<Secrets>();
  const close = () => show(undefined);
  const values = Object.entries(secrets?.values ?? {}).map(
    ([label, value]) => [label, <Code fz="md">{value}</Code>] as const,
  );
  return (
    <ShownOnce value={show}>
      {children}
      {secrets && (
        <Dialog opened title={secrets.title}>
          <Stack>
            {secrets.values && <Facts of={Object.fromEntries(values)} />}
            <Text size="sm">
              {secrets.values && <strong>This is shown only once.</strong>} {secrets.advice}
            </Text>
            {secrets.onWritten ? (
              <Written record={secrets.onWritten} close={close} />
            ) : (
              <Button onClick={close}>{secrets.values ? 'I have written it down' : 'Close'}</Button>
            )}
          </Stack>
        </Dialog>
      )}
    </ShownOnce>
  );
}

function Written({ record, close }: { record: () => Promise<unknown>; close: () => void }) {
  const action = useAction(() => record().then(close));
  return (
    <>
      <ProblemAlert error={action.error} takesFocus />
      <Button loading={action.isPending} onClick={() => action.mutate()}>
        I have written it down
      </Button>
      {action.isError && (
        <Button variant="default" onClick={close}>
          Close, and record it later
        </Button>
      )}
    </>
  );
}
