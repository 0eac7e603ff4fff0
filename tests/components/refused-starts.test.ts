import { describe, expect, test } from '@jest/globals';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { listen, refusedStart, useDataFolders } from '../support/starts';

const dataFolder = useDataFolders();

describe('a start that cannot go on', () => {
  test('a port in use is named, with the remedy', async () => {
    const occupant = await listen(21_904);
    expect(await refusedStart(dataFolder(), 21_900).finally(() => occupant.close())).toBe(
      'Port 21904 is in use: stop the program that has it, or choose other ports with --port.',
    );
  });

  test('a wrong setting is named, with its file', async () => {
    const data = dataFolder({ policy: { passwordDays: 0, pasword: 1 } });
    const sentence = await refusedStart(data, 21_900);

    expect(sentence).toContain(`Correct ${join(data, 'settings.json')}: `);
    expect(sentence).toMatch(/policy\.passwordDays: .+policy\.pasword: There is no such field/);
  });

  test('settings that are not JSON are refused without quoting them, since they may hold a password', async () => {
    const data = dataFolder();
    writeFileSync(join(data, 'settings.json'), '{\n  "servers": {\n    "postgres": hunter2\n  }\n}\n');
    const sentence = await refusedStart(data, 21_900);

    expect(sentence).toContain(`Correct ${join(data, 'settings.json')}: `);
    expect(sentence).not.toContain('hunter2');
  });
});
