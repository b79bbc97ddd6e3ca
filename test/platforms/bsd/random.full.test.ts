import { testRandomPolicies } from './random.js';

testRandomPolicies(101, 24, 12);
