import { once } from 'node:events';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { ok } from './client.js';
import { eventually } from './waiting.js';

/** A real SMTP server on loopback that keeps what it is sent. */
export class MailServer {
  mails = [];
  /** While set, connections are accepted and never greeted. */
  hangs = false;
  connections = 0;

  async start() {
    this.server = new SMTPServer({
      disabledCommands: ['STARTTLS'],
      allowInsecureAuth: true,
      disableReverseLookup: true,
      closeTimeout: 1,
      onConnect: (_, greet) => (this.connections++, this.hangs || greet()),
      onAuth: ({ password }, _, done) => (password === 'p@ss' ? done(null, { user: 'shop' }) : done(new Error('No'))),
      // A mail that is cut off, as when this server stops, is refused.
      onData: (stream, { envelope }, done) =>
        simpleParser(stream, { skipTextLinks: true }).then((mail) => {
          this.mails.push({ ...mail, recipients: envelope.rcptTo.map(({ address }) => address) });
          done();
        }, done),
    });
    this.server.on('error', () => undefined);
    await once(this.server.listen(this.port ?? 0, '127.0.0.1'), 'listening');
    this.port = this.server.server.address().port;
    this.url = `smtp://shop:p%40ss@127.0.0.1:${this.port}`;
    return this;
  }

  stop() {
    return new Promise((resolve) => this.server.close(resolve));
  }

  to(address) {
    return this.mails.filter(({ recipients }) => recipients.includes(address));
  }

  /** Waits for a mail that has not been read yet. `token` is that of its link. */
  async next(address, subject) {
    const mail = await eventually(() => this.to(address).find((one) => !one.read && subject.test(one.subject)));
    return Object.assign(mail, { read: true, token: /\?token=(\S+)/.exec(mail.text)?.[1] });
  }

  async verify(client) {
    const { token } = await this.next(client.user.email, /Welcome/);
    await ok(client.post('/auth/verify-email', { token }));
    return client;
  }

  async resetToken(store, email) {
    await ok(store.guest.post('/auth/forgot-password', { email }));
    return (await this.next(email, /Reset/)).token;
  }
}

/** Call it before `useStore`, and give the store its `url` as SMTP_URL. */
export function useMailServer() {
  const server = new MailServer();
  beforeAll(() => server.start());
  afterAll(() => server.stop());
  return server;
}
