import { PasswordForm } from '@nross/ui';
import { client, send } from '../api/client';
import { useMe } from './me';

export function ApplicationPasswordForm({ onDone }: { onDone?: () => void }) {
  const { user, rules } = useMe();
  return (
    <PasswordForm
      owner={user}
      allowRepeatedLetters={rules.allowRepeatedLetters}
      onChange={(body) => send(client.PUT('/session/password', { body })).then(onDone)}
    />
  );
}
