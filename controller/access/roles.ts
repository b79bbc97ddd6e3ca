/** Each role may do all that the ones before it may. */
export const ROLES = ['viewer', 'operator', 'admin'] as const;
export type Role = (typeof ROLES)[number];

/** Who does something. A token's name has no space, so it cannot pass for one of ours. */
export interface Actor {
  readonly name: string;
  readonly address?: string;
}

export interface Caller extends Actor {
  readonly role: Role;
}

export const THE_CONTROLLER: Actor = { name: 'the controller' };

export function includesRole(held: Role, needed: Role): boolean {
  return ROLES.indexOf(held) >= ROLES.indexOf(needed);
}
