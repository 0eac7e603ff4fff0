import { fullName } from '@nross/policy';
import type { Rule } from './situation';

/** BTr does not wait for a returned form before it revokes, and the form's ground then no longer holds. */
export const revokedMeanwhile: Rule = async ({ request: { content }, tasks, users }) => {
  if (content.kind !== 'token-replacement' && content.kind !== 'certificate-reissue') return [];
  if (content.ground === 'revoked' || !tasks.some(({ step }) => step === 'correct')) return [];
  const user = (await users()).find(({ id }) => id === content.userId);
  if (user?.certificate?.state !== 'revoked') return [];
  const way =
    content.kind === 'certificate-reissue'
      ? 'Correct the ground: it was revoked earlier.'
      : 'Withdraw this form, and ask for a certificate reissue, as revoked earlier.';
  return [`The certificate of ${fullName(user)} has been revoked meanwhile. ${way}`];
};
