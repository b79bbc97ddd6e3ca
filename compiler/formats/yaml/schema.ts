/** The JSON Schema of the YAML form, for editors. The reader checks more than a schema can say. */
import { FORM, FORM_VERSION, type Shape, type Type } from './form.js';

type Schema = Readonly<Record<string, unknown>>;

const ref = (name: string): Schema => ({ $ref: `#/definitions/${name}` });
const either = (...anyOf: Schema[]): Schema => ({ anyOf });
const list = (items: Schema): Schema => ({ type: 'array', items });
const several = (item: Schema): Schema => either(item, list(item));
/** A heading may have nothing under it. */
const listOf = (name: string): Schema => ({ type: ['array', 'null'], items: ref(name) });
const mapOf = (values: Schema): Schema => ({ type: ['object', 'null'], additionalProperties: values });
const negatable = (items: Schema): Schema =>
  either(items, { type: 'object', properties: { not: items }, required: ['not'], additionalProperties: false });

const VALUES: Readonly<Record<string, Schema>> = {
  // An editor's parser makes numbers and booleans of some words that are only text to Glacis.
  text: { type: ['string', 'number', 'boolean'] },
  texts: several(ref('text')),
  textMap: mapOf(ref('text')),
  textField: negatable(ref('texts')),
  flag: { enum: [true, false, 'yes', 'no', 'on', 'off'] },
  number: { type: 'integer', minimum: 0 },
  version: { const: FORM_VERSION },
  code: { type: 'object', additionalProperties: { type: 'string' } },
  codes: several(ref('code')),
  selector: either(ref('texts'), mapOf(ref('texts'))),
  forwarding: either(ref('flag'), ref('families')),
  logging: either(ref('text'), ref('log')),
  limits: several(either(ref('text'), ref('limit'))),
  interfaceField: ref('textField'),
  interfaces: mapOf(either(ref('texts'), ref('interface'), { type: 'null' })),
  peerGroups: several(ref('peers')),
  rules: listOf('rule'),
  natRules: listOf('natRule'),
  routes: listOf('route'),
  tests: listOf('test'),
  ruleSets: mapOf(either(ref('rules'), ref('ruleSet'))),
  natSets: mapOf(either(ref('natRules'), ref('natSet'))),
  templates: mapOf(ref('template')),
  firewalls: mapOf(ref('firewall')),
  clusters: mapOf(ref('cluster')),
  ...Object.fromEntries(
    Object.entries({ address: 'addresses', service: 'services', time: 'times' }).flatMap(([one, many]) => [
      [many, several(either(ref('text'), ref(one)))],
      [`${one}Field`, negatable(ref(many))],
      [`${one}Definitions`, mapOf(ref(many))],
    ]),
  ),
};

const REQUIRED: Partial<Record<Shape, string[]>> = {
  policy: ['glacis'],
  test: ['name', 'expect'],
  route: ['to'],
  peers: ['protocol'],
};

function typeSchema(type: Type): Schema {
  if (typeof type === 'string') return { allOf: [ref(type)] };
  return 'several' in type ? several({ enum: type.several }) : { enum: type };
}

function shapeSchema(shape: Shape): Schema {
  const keys = Object.entries<readonly [Type, string]>(FORM[shape]);
  return {
    type: shape === 'options' || shape === 'marking' ? ['object', 'null'] : 'object',
    properties: Object.fromEntries(
      keys.map(([key, [type, description]]) => [key, { description, ...typeSchema(type) }]),
    ),
    required: REQUIRED[shape],
    additionalProperties: false,
  };
}

export function policySchema(): Schema {
  const shapes = (Object.keys(FORM) as Shape[]).filter((shape) => shape !== 'policy');
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: `Glacis policy, version ${FORM_VERSION}`,
    ...shapeSchema('policy'),
    definitions: { ...Object.fromEntries(shapes.map((shape) => [shape, shapeSchema(shape)])), ...VALUES },
  };
}
