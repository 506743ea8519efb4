import { randomUUID } from 'node:crypto';
import { ok } from './client.js';

/** A signed-in user with a new role of these permissions. `grant` replaces the role's permissions. */
export async function createStaff(store, permissions) {
  const role = await ok(store.admin.post('/roles', { name: randomUUID(), permissions }));
  const client = await store.register();
  await ok(store.admin.patch(`/users/${client.user.id}`, { roleIds: [role.id] }));
  const grant = (others) => ok(store.admin.patch(`/roles/${role.id}`, { permissions: others }));
  return Object.assign(client, { role, grant });
}
