import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';

export async function openInBrowser(url: string): Promise<void> {
  const [program, words] =
    process.platform === 'win32'
      ? [
          join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', 'rundll32.exe'),
          ['url.dll,FileProtocolHandler', url],
        ]
      : ['xdg-open', [url]];
  const opener = spawn(program, words, { stdio: 'ignore', detached: true });
  opener.unref();
  await once(opener, 'spawn').catch(() =>
    console.log('No browser could be opened: open that address in yours.'),
  );
}
