import type { Insertable } from 'kysely';
import type { Database } from '../storage/database.js';
import type { Schema } from '../storage/schema.js';

/** Records an agent as its firewall's one, and the firewall too if no policy has named it yet. */
export async function addAgent(db: Database, agent: Insertable<Schema['agents']>): Promise<void> {
  await db.insertInto('agents').values(agent).execute();
  await db
    .insertInto('firewalls')
    .values({ name: agent.firewall, agent_id: agent.id })
    .onConflict((conflict) => conflict.column('name').doUpdateSet({ agent_id: agent.id }))
    .execute();
}
