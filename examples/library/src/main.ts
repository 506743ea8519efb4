import { createApp, loadSettings } from 'tillhouse';
import { additions } from './rewards.js';

const settings = loadSettings();
const app = await createApp(settings, additions);
await app.enableShutdownHooks().listen(settings.PORT, settings.HOST);
console.log(`${await app.getUrl()}/docs`);
