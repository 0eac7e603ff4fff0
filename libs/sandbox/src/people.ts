import { sandboxPerson as person, type SandboxPerson } from '@nross/contracts';
import { type DataFolder, readJson, writeJson } from '@nross/installation';
import { readdir } from 'node:fs/promises';

export type { SandboxPerson };

/** The made-up people of a sandbox, with their passwords in the clear. A real installation has no such files. */
export class People {
  /** By username. Nobody changes participant, so other participants' files need not be read again. */
  private readonly participants = new Map<string, string>();

  constructor(private readonly folder: DataFolder) {}

  /** Everybody, or the people of one participant. */
  async all(participantId?: string): Promise<SandboxPerson[]> {
    const files = await readdir(this.folder.file('sandbox', 'people')).catch(() => []);
    const usernames = files.filter((name) => name.endsWith('.json')).map((name) => name.slice(0, -5));
    const belongs = (username: string) =>
      !participantId || (this.participants.get(username) ?? participantId) === participantId;
    const people = (
      await Promise.all(usernames.filter(belongs).map((username) => this.find(username)))
    ).filter((one) => one !== undefined);
    for (const one of people) this.participants.set(one.username, one.participantId);
    return people.filter(({ username }) => belongs(username));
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
