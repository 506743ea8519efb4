import { defineConfig } from 'tillhouse';

export default defineConfig({
  // Nest modules. "tillhouse generate module" adds to this list.
  plugins: [],
  migrations: [new URL('migrations', import.meta.url)],
});
