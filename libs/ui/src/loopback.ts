import { Refusal } from '@nross/policy';

/** Whether a public site may call this computer. Browsers that do not ask the user know neither name. */
async function permission(): Promise<PermissionState> {
  for (const name of ['loopback-network', 'local-network-access']) {
    const status = await navigator.permissions.query({ name: name as PermissionName }).catch(() => undefined);
    if (status) return status.state;
  }
  return 'granted';
}

let knocking: Promise<boolean> | undefined;

/** Whether anything answers, even with a refusal that this page may not read. It waits while the browser asks. */
function knock(origin: string): Promise<boolean> {
  return (knocking ??= fetch(`${origin}/workstation/`, { method: 'HEAD', mode: 'no-cors' })
    .then(
      () => true,
      () => false,
    )
    .finally(() => (knocking = undefined)));
}

/** A call that waited behind the browser's question would look stuck, and be carried out whenever the user answered. */
export async function awaitPermission(origin: string): Promise<void> {
  if ((await permission()) !== 'prompt') return;
  // Windows takes two seconds to say that nothing listens on a port.
  const waited = new Promise<'waiting'>((resolve) => setTimeout(resolve, 3000, 'waiting'));
  const outcome = await Promise.race([knock(origin), waited]);
  if (outcome === false) throw await whySilent(origin);
  if (outcome === 'waiting')
    throw new Refusal(
      'desk-not-allowed',
      'Your browser is asking whether this site may reach the desk program.',
      {
        remedy: 'Choose Allow in its question, near the address bar, and try again.',
      },
    );
}

/** A browser gives a page the same error whatever kept its call from being answered. */
export async function whyUnanswered(origin: string): Promise<Refusal> {
  if (!origin || !(await knock(origin))) return whySilent(origin);
  return new Refusal(
    'unavailable',
    'A program on this computer is running, but gave this console no answer.',
    {
      remedy: `Try again. If it goes on, open ${origin} and see that the desk is set up for ${location.origin}.`,
    },
  );
}

async function whySilent(origin: string): Promise<Refusal> {
  const state = origin ? await permission() : 'granted';
  if (state === 'denied')
    return new Refusal('desk-not-allowed', 'Your browser blocks this site from reaching the desk program.', {
      remedy:
        'Open the site’s settings from the icon beside its address, allow it to reach apps on this device or the local network, and reload. If that is locked, ask your IT staff for the NRoSS browser policy.',
    });
  // A question that was closed leaves no trace.
  const orClosed =
    state === 'prompt'
      ? ' If you closed a question from your browser, reload this page and choose Allow.'
      : '';
  return new Refusal('unavailable', 'The workstation software on this computer does not answer.', {
    remedy: `Start it, and try again.${orClosed}`,
  });
}
