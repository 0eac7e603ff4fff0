import { sandboxPerson as person, type SandboxPerson } from '@nross/contracts';
import { readdir } from 'node:fs/promises';
import type { DataFolder } from '../installation/data-folder';
import { readJson, writeJson } from '../installation/json-files';

export type { SandboxPerson };

/** The made-up people of a sandbox, with their passwords in the clear. A real installation has no such files. */
export class People {
  constructor(private readonly folder: DataFolder) {}

  async all(): Promise<SandboxPerson[]> {
    const files = await readdir(this.folder.file('sandbox', 'people')).catch(() => []);
    const people = await Promise.all(
      files.filter((name) => name.endsWith('.json')).map((name) => this.find(name.slice(0, -5))),
    );
    return people.filter((one) => one !== undefined);
  }

  find(username: string): Promise<SandboxPerson | undefined> {
    return readJson(this.fileOf(username), person);
  }

  /** Adds to what is known of a person. */
  async note(username: string, facts: Partial<SandboxPerson>): Promise<SandboxPerson> {
    const noted = person.parse({ ...(await this.find(username)), ...facts, username });
    await writeJson(this.fileOf(username), noted);
    return noted;
  }

  private fileOf(username: string): string {
    return this.folder.file('sandbox', 'people', `${encodeURIComponent(username)}.json`);
  }
}
