import { sql } from '#core/database/sql.js';

/** What a Caller holds of the user `u`. The roles are read only for someone who has one. */
export const CALLER_COLUMNS = sql`
  u.id, u.email, u.roles, u.email_verified AS "emailVerified", u.email_claimed AS "emailClaimed",
  u.sign_in_epoch AS "signInEpoch",
  CASE WHEN u.role_ids = '{}' THEN '{}'
    ELSE ARRAY(SELECT DISTINCT unnest(permissions) FROM staff_roles WHERE id = ANY (u.role_ids)) END AS permissions`;
