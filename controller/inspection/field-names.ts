/** The parts of a rule that name objects. */
export const FIELD_NAMES = [
  'source',
  'destination',
  'service',
  'interface',
  'inInterface',
  'outInterface',
  'time',
  'translatedSource',
  'translatedDestination',
  'translatedService',
  'gateway',
] as const;
