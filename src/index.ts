export { loadSettings } from './core/config/load-settings.js';
export { Settings, SettingsError } from './core/config/settings.js';
export { type AppOptions, createApp } from './create-app.js';
