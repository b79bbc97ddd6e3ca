/** `npm run corpus -- TARGET FOLDER [NAME PATTERN]`: compiles a folder's firewalls of one platform, and has the target's reader judge them. */
import { IPFILTER, IPFW } from './bsd/subjects.js';
import { applianceReader } from './cisco/appliance.js';
import { readRouter } from './cisco/router.js';
import { readPf } from './pf/reader.js';
import { reportCorpus } from './support/corpus.js';

const TARGETS = {
  pf: { platform: 'pf', reader: readPf },
  ipfilter: { platform: 'ipf', reader: IPFILTER.reader },
  ipfw: { platform: 'ipfw', reader: IPFW.reader },
  pix: { platform: 'pix', reader: applianceReader() },
  fwsm: { platform: 'fwsm', reader: applianceReader(), target: 'pix' },
  iosacl: { platform: 'iosacl', reader: readRouter },
};

const [target, folder, pattern] = process.argv.slice(2);
if (!folder || !Object.hasOwn(TARGETS, target)) {
  console.error(`usage: npm run corpus -- ${Object.keys(TARGETS).join('|')} FOLDER [NAME PATTERN]`);
  process.exit(2);
}
const { platform, ...subject } = TARGETS[target];
reportCorpus({ target, ...subject }, folder, {
  platform,
  only: pattern ? new RegExp(pattern) : undefined,
  verify: true,
});
