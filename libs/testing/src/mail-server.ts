import { simpleParser, type ParsedMail } from 'mailparser';
import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { SMTPServer } from 'smtp-server';

/** A real SMTP server on loopback, which keeps what it is sent. */
export class MailServer {
  readonly mails: (ParsedMail & { recipients: string[] })[] = [];
  /** The code with which it refuses an address. */
  readonly refusals = new Map<string, number>();
  /** The addresses that it has refused. */
  readonly refused: string[] = [];
  private smtp?: SMTPServer;

  /** By default it takes a free port, and the same one after an outage. */
  constructor(private port = 0) {}

  get url(): string {
    return `smtp://127.0.0.1:${this.port}`;
  }

  async start(): Promise<string> {
    this.smtp = new SMTPServer({
      authOptional: true,
      disabledCommands: ['STARTTLS'],
      disableReverseLookup: true,
      closeTimeout: 1000,
      onRcptTo: ({ address }, _, done) => {
        const responseCode = this.refusals.get(address);
        if (responseCode) this.refused.push(address);
        done(responseCode ? Object.assign(new Error('Not taken'), { responseCode }) : null);
      },
      onData: (stream, { envelope }, done) => {
        const recipients = envelope.rcptTo.map(({ address }) => address);
        simpleParser(stream).then((mail) => {
          this.mails.push({ ...mail, recipients });
          done(null);
        }, done);
      },
    });
    // A sender that is killed in the middle of a message resets its connection.
    this.smtp.on('error', () => undefined);
    const listener = this.smtp.listen(this.port, '127.0.0.1');
    await once(listener, 'listening');
    this.port = (listener.address() as AddressInfo).port;
    return this.url;
  }

  async stop(): Promise<void> {
    const { smtp } = this;
    if (smtp) await new Promise<void>((resolve) => smtp.close(resolve));
  }

  mailsTo(address: string, words: string) {
    return this.mails.filter(({ recipients, text }) => recipients.includes(address) && text?.includes(words));
  }
}
