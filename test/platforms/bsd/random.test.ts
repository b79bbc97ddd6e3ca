import { testRandomPolicies } from './random.js';

testRandomPolicies(1, 8, 8);
