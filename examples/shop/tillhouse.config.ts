import { defineConfig } from 'tillhouse';
import { ReviewsModule } from './src/plugins/reviews/reviews.module.js';

export default defineConfig({
  // Nest modules. "tillhouse generate module" adds to this list.
  plugins: [ReviewsModule],
  migrations: [new URL('migrations', import.meta.url)],
});
