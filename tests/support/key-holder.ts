import { ApiClient } from '@nross/client';
import { api } from '@nross/contracts';
import { createSigningRequest, generateKey, keySigner } from '@nross/pki';
import { randomPassword, Refusal } from '@nross/policy';

/** `done`, or the code of the refusal. Any other failure is thrown. */
export const outcomeOf = (call) =>
  call.then(
    () => 'done',
    (error) => {
      if (!(error instanceof Refusal) || error.problem.status >= 500) throw error;
      return error.problem.code;
    },
  );

/** A user whose keys are in memory, and whose connections stay open. It costs far less than a software token. */
export class KeyHolder {
  username;
  password;
  /** One for each certificate that the user has had, the latest last. */
  clients = [];

  constructor(
    readonly userId,
    private gateway,
  ) {}

  /** A signing request, and what takes in the certificate if one is issued for it. */
  async newKey() {
    const privateKey = await generateKey('p-256');
    const key = privateKey.export({ type: 'pkcs8', format: 'pem' });
    const install = ({ certificate, chain }) =>
      this.clients.push(new ApiClient(this.gateway, { key, cert: [certificate, ...chain].join('\n') }));
    return { csr: await createSigningRequest(keySigner(privateKey)), install };
  }

  call(endpoint, input) {
    return this.clients.at(-1).call(endpoint, input);
  }

  /** `granted`, or the refusal's code. The user logs in, and replaces an initial password, when told to. */
  async use(code, client = this.clients.at(-1)) {
    const { username, password } = this;
    const decide = () => outcomeOf(client.call(api.decideAccess, { function: code }));
    let answer = await decide();
    if (answer === 'not-logged-in') {
      await client.call(api.logIn, { username, password });
      answer = await decide();
    }
    if (answer === 'password-change-required') {
      const { user } = await client.call(api.getSession, {});
      this.password = randomPassword(user);
      await client.call(api.changePassword, { currentPassword: password, newPassword: this.password });
      answer = await decide();
    }
    return answer === 'done' ? 'granted' : answer;
  }

  async leave() {
    await Promise.all(this.clients.map((client) => client.close()));
  }
}
