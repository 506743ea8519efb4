import { createHash, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import express from 'express';

/** A stand-in for GitHub's web flow and its two user routes, with the paths of GitHub Enterprise Server. */
export class GitHub {
  user = {};
  emails = [];

  async start() {
    const grants = new Map();
    const app = express();

    app.get('/login/oauth/authorize', ({ query }, response) => {
      const code = randomUUID();
      grants.set(code, query);
      response.redirect(
        `${query.redirect_uri}?${new URLSearchParams({ code, state: query.state, iss: `${this.url}/login/oauth` })}`,
      );
    });
    // GitHub answers 200 to a failure too, and in form encoding unless it is asked for JSON.
    app.post('/login/oauth/access_token', express.urlencoded(), ({ body, headers }, response) => {
      const grant = grants.get(body.code);
      grants.delete(body.code);
      const challenge = createHash('sha256')
        .update(body.code_verifier ?? '')
        .digest('base64url');
      const valid =
        grant?.code_challenge === challenge &&
        grant.code_challenge_method === 'S256' &&
        grant.redirect_uri === body.redirect_uri &&
        body.client_secret === 'github secret';
      this.scope = grant?.scope;
      const answer = valid
        ? { access_token: 'gho_token', scope: grant.scope, token_type: 'bearer' }
        : { error: 'bad_verification_code' };
      response.send(headers.accept === 'application/json' ? answer : String(new URLSearchParams(answer)));
    });
    app.use('/api/v3', ({ headers }, response, next) =>
      headers.authorization === 'Bearer gho_token' && headers['user-agent'] ? next() : response.sendStatus(401),
    );
    app.get('/api/v3/user', (_, response) => response.json(this.user));
    app.get('/api/v3/user/emails', (_, response) =>
      this.scope.includes('user:email') ? response.json(this.emails) : response.sendStatus(404),
    );

    this.server = app.listen(0, '127.0.0.1');
    await once(this.server, 'listening');
    this.url = `http://127.0.0.1:${this.server.address().port}`;
  }

  stop() {
    this.server.close().closeAllConnections();
  }
}
