import { newToken } from '#core/common/tokens.js';
import { loadSettings } from '#core/config/load-settings.js';
import { validate } from '#core/validation/validate.js';
import { NewUserDto } from '#modules/users/users.dto.js';
import { UsersService } from '#modules/users/users.service.js';
import { withApp } from './with-app.js';

export async function createAdmin(options: { email?: string; password?: string; name: string }): Promise<void> {
  const settings = loadSettings();
  const { name, email = settings.ADMIN_EMAIL, password: chosen = settings.ADMIN_PASSWORD } = options;
  if (email === undefined) throw new Error("Give the admin's address with --email.");

  const admin = validate(NewUserDto, { email, name, password: chosen ?? newToken(15), roles: ['admin'] });
  await withApp(settings, (app) => app.get(UsersService).create(admin, { emailVerified: true }));
  console.log(`Created the admin ${admin.email}.`);
  if (chosen === undefined) console.log(`Password, shown only now: ${admin.password}`);
}
