import { Button, Group, Text } from '@mantine/core';
import { Dialog } from '@nross/ui';
import { useEffect, useState } from 'react';
import { client } from '../api/client';
import { counted } from '../words';
import { logOut } from './log-out';

/** Shared between tabs, so that an idle one does not log a busy one out. */
const storageKey = 'nross-last-active';
const secondsIdle = () => (Date.now() - Number(localStorage.getItem(storageKey))) / 1000;

function keepAlive(): void {
  localStorage.setItem(storageKey, String(Date.now()));
  client.GET('/session').catch(() => undefined);
}

/** Tells the server when a person is at the keyboard, and warns them before an idle session ends. */
export function IdleWarning({ minutes }: { minutes: number }) {
  const limit = minutes * 60;
  const notice = Math.min(120, limit / 2);
  const [left, setLeft] = useState<number>();

  useEffect(() => {
    keepAlive();
    const onActivity = () => {
      // Once the warning shows, only its own button counts.
      if (secondsIdle() > limit / 30 && secondsIdle() < limit - notice) keepAlive();
    };
    const timer = setInterval(() => {
      const seconds = Math.ceil(limit - secondsIdle());
      setLeft(seconds <= notice ? Math.max(seconds, 0) : undefined);
      if (seconds > 0) return;
      clearInterval(timer);
      void logOut(`${location.pathname}?idle`);
    }, 1000);
    const listening = new AbortController();
    for (const name of ['keydown', 'pointerdown', 'wheel'])
      addEventListener(name, onActivity, { signal: listening.signal, passive: true });
    return () => {
      clearInterval(timer);
      listening.abort();
    };
  }, [limit, notice]);

  const stay = () => {
    keepAlive();
    setLeft(undefined);
  };
  return (
    left !== undefined && (
      <Dialog opened title="Are you still there?" onClose={stay}>
        <Text>
          You will be logged out in {counted(left, 'second')}, and anything that you have not sent will be
          lost.
        </Text>
        <Group mt="md" gap="xs">
          <Button onClick={stay} data-autofocus>
            Stay logged in
          </Button>
          <Button variant="default" onClick={() => void logOut()}>
            Log out now
          </Button>
        </Group>
      </Dialog>
    )
  );
}
