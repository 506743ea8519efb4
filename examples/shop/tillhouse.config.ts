import { defineConfig } from 'tillhouse';
import { AcmeModule } from './src/plugins/acme/acme.module.js';
import { ReviewsModule } from './src/plugins/reviews/reviews.module.js';

const { ACME_URL: url, ACME_API_KEY: apiKey, ACME_WEBHOOK_SECRET: webhookSecret } = process.env;

export default defineConfig({
  // Nest modules. "tillhouse generate module" adds to this list.
  plugins: [ReviewsModule, AcmeModule.register({ url, apiKey, webhookSecret })],
  migrations: [new URL('migrations', import.meta.url)],
});
